/** How far an instance has come when code runs. The order decides which originals are valid. */
export const STAGE = { bare: 0, hasProps: 1, hasState: 2, mounted: 3, gone: 4 }
