// The lifecycle options, each with the function that registers it in setup.

const SHARED_HOOKS = {
  beforeMount: 'onBeforeMount',
  mounted: 'onMounted',
  beforeUpdate: 'onBeforeUpdate',
  updated: 'onUpdated',
  activated: 'onActivated',
  deactivated: 'onDeactivated',
  errorCaptured: 'onErrorCaptured',
  serverPrefetch: 'onServerPrefetch',
}

export const DEBUG_HOOKS = { renderTracked: 'onRenderTracked', renderTriggered: 'onRenderTriggered' }

export const VUE2_HOOKS = { ...SHARED_HOOKS, beforeDestroy: 'onBeforeUnmount', destroyed: 'onUnmounted' }

export const VUE3_HOOKS = {
  ...SHARED_HOOKS,
  ...DEBUG_HOOKS,
  beforeUnmount: 'onBeforeUnmount',
  unmounted: 'onUnmounted',
}

export const HOOK_OPTIONS: readonly string[] = Object.keys({ ...VUE2_HOOKS, ...VUE3_HOOKS })
