export type { FindingCode, Severity } from './findings/catalogue.js'
export type { GlobalSource, Plugin, PluginOption } from './workspace/plugin-entry.js'
export type {
  Change,
  FileKind,
  FileReport,
  Finding,
  LabelledPlace,
  RelatedPlace,
  Report,
  Status,
} from './report/report.js'
export { convertProject } from './pipeline/pipeline.js'
export { convertSource, type SourceOptions, type SourceResult } from './pipeline/convert-source.js'
export type { ConvertOptions, ProjectOptions } from './pipeline/options.js'
export { UsageError } from './source/errors.js'
