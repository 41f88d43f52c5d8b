import { isHTMLTag, isSVGTag } from '@vue/shared'
import { camelize, pascalCase, words } from '../syntax/names.js'
import type { Element, Template } from './template.js'

/** Vue 2 knows only these of SVG, and looks any other up as a component. */
const VUE2_SVG_TAGS = words(`svg animate circle clipPath cursor defs desc ellipse filter font-face foreignObject g glyph
  image line marker mask missing-glyph path pattern polygon polyline rect switch symbol text textPath tspan use view`)

export const isNativeTag = (tag: string): boolean => isHTMLTag(tag) || isSVGTag(tag)

const isNativeTagOnVue2 = (tag: string): boolean => isHTMLTag(tag) || VUE2_SVG_TAGS.has(tag)

const VUE3_TAGS = words('Component Transition TransitionGroup KeepAlive Teleport Suspense Slot Template')

/** The elements whose tag Vue looks up, first among the variables of `<script setup>`. */
export const componentTags = ({ elements }: Template, isVue3: boolean): Element[] =>
  elements.filter(({ tag, isComponent }) =>
    isVue3 ? isComponent && !VUE3_TAGS.has(pascalCase(tag)) : !isNativeTagOnVue2(tag),
  )

/** The names that Vue tries for a tag, in its order. */
export const spellings = (tag: string): string[] => [...new Set([tag, camelize(tag), pascalCase(tag)])]

/** The same for every spelling of a tag. */
export const tagKey = (name: string): string => name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase()

export const isValidNameOnVue2 = (name: string): boolean =>
  /^[a-zA-Z][-.\w\p{L}]*$/u.test(name) && !/^(slot|component)$/i.test(name) && !isNativeTagOnVue2(name)
