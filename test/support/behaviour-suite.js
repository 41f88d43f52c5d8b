import { describe, expect, test } from 'vitest'
import { expectSameBehaviour, STYLES } from './convert.js'
import { fixtures } from './files.js'
import { traces } from './trace.js'

export function behaviourSuite(vue) {
  const styles = Object.keys(STYLES).filter((style) => vue !== '2.6' || style !== 'script-setup')
  describe.each(fixtures('behaviour').filter((fixture) => fixture.vue?.includes(vue) ?? true))(
    '$name',
    ({ files, mayStay, instance, packages, absent = {} }) => {
      let before
      test.each(styles)('%s', async (style) => {
        before ??= await traces(files, vue)
        const { findings, output } = await expectSameBehaviour(files, { vue, packages, ...STYLES[style] }, before)
        const components = Object.entries(output)
          .flatMap(([path, text]) => (path.endsWith('.vue') ? [text] : []))
          .join()
        for (const text of [...(absent.all ?? []), ...(absent[style] ?? [])]) expect(components).not.toContain(text)
        if (mayStay) return
        expect(findings.filter(({ severity }) => severity === 'blocker')).toEqual([])
        const mayUseInstance = instance === true || (instance === 'vue2' && vue !== '3')
        if (!mayUseInstance) expect(Object.values(output).join()).not.toContain('getCurrentInstance')
      })
    },
  )
}
