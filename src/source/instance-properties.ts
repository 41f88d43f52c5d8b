import { words } from '../syntax/names.js'

/** What Vue itself puts on every instance. */
export const BUILT_INS =
  words(`$ $el $props $attrs $slots $refs $parent $root $host $emit $options $forceUpdate $nextTick $watch
  $children $listeners $scopedSlots $createElement $on $off $once $set $delete $destroy $mount $vnode $isServer $ssrContext _uid`)

/** What the router, the stores and vue-i18n put there. */
export const LIBRARY_PROPERTIES = words('$store $route $router $pinia $i18n $t $tc $te $d $n')
