// The methods of a tool with settings that a launch does not need.
export { jsonSchema } from './declaring/json-schema';
export { save } from './save/save';
export { settingsFor } from './settings-for';
export { watch } from './watch/watch';
