import type { Environment } from '../component/reader.js'

/** Whether the workspace is an application that shows no sign of rendering on a server, where `beforeMount` never runs. */
export function isClientOnly({ project, pack, plugins }: Environment): boolean {
  const mentions = (...words: string[]): boolean => project.mentioning(pack, words).length > 0
  return (
    !plugins.some(({ rendersOnServer }) => rendersOnServer) &&
    mentions('createApp(') &&
    !mentions('createSSRApp', 'server-renderer')
  )
}

/** Whether a component of the workspace may see its descendants' errors. */
export const capturesErrors = ({ project, pack }: Environment): boolean =>
  project.mentioning(pack, ['errorCaptured', 'onErrorCaptured']).length > 0
