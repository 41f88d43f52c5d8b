import { words } from '../../syntax/names.js'

export const SPEC_LIBRARIES = ['@vue/test-utils', '@testing-library/vue']

export const MOUNT_CALLS = words('mount shallowMount render mountSuspended')
