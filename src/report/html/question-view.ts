// What the team is asked, and what it has answered.
import { button, element, prose } from './elements.js'
import type { PageData } from './page-data.js'

export function questionsView({ questions }: PageData, show: (place: string) => void): HTMLElement[] {
  const items = questions.shown.map(({ places: [place], text, gain, flags }) =>
    element(
      'li',
      '',
      element(
        'p',
        '',
        button(place, () => show(place)),
        ' ',
        ...prose(text),
      ),
      element('p', 'dim', gain, ' If not: ', element('code', '', flags)),
    ),
  )
  const more = questions.more ? [element('p', 'dim', `The JSON report has ${questions.more} more.`)] : []
  return items.length
    ? [element('p', 'dim', ...prose(questions.howToAnswer)), element('ol', 'scroll', ...items), ...more]
    : []
}

export const trustedView = ({ trusted }: PageData): HTMLElement[] =>
  trusted.map(({ place, text }) => element('p', '', element('code', '', place), ' ', ...prose(text)))
