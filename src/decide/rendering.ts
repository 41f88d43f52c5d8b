import type { Environment } from '../component/environment.js'
import { findSignal } from '../graph/signals.js'
import { CLIENT_APP, SERVER_RENDERING } from '../graph/vue-signals.js'

/** Whether the workspace is an application that shows no sign of rendering on a server, where `beforeMount` never runs. */
export const isClientOnly = (env: Environment): boolean =>
  !env.plugins.some(({ rendersOnServer }) => rendersOnServer) &&
  findSignal(env, CLIENT_APP).length > 0 &&
  !findSignal(env, SERVER_RENDERING).length
