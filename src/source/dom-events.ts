import { words } from '../syntax/names.js'

/** The events that the DOM fires on elements. */
export const DOM_EVENTS = words(`
  abort animationcancel animationend animationiteration animationstart auxclick beforeinput beforematch
  beforetoggle blur cancel canplay canplaythrough change click close command compositionend compositionstart
  compositionupdate contextlost contextmenu contextrestored copy cuechange cut dblclick drag dragend dragenter
  dragleave dragover dragstart drop durationchange emptied encrypted ended enterpictureinpicture error focus
  focusin focusout formdata fullscreenchange fullscreenerror gotpointercapture input invalid keydown keypress
  keyup leavepictureinpicture load loadeddata loadedmetadata loadstart lostpointercapture mousedown mouseenter
  mouseleave mousemove mouseout mouseover mouseup paste pause play playing pointercancel pointerdown pointerenter
  pointerleave pointermove pointerout pointerover pointerrawupdate pointerup progress ratechange reset resize
  scroll scrollend securitypolicyviolation seeked seeking select selectionchange selectstart slotchange stalled
  submit suspend timeupdate toggle touchcancel touchend touchmove touchstart transitioncancel transitionend
  transitionrun transitionstart volumechange waiting waitingforkey webkitanimationend webkitanimationiteration
  webkitanimationstart webkittransitionend wheel
  search mousewheel`)
