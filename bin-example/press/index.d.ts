export type Plugin = {
    name: string;
    transform(html: string, page: string): string;
};
export namespace settings {
    namespace pages {
        export let type: "path";
        let _default: "pages";
        export { _default as default };
        export let description: "Folder of .txt pages";
    }
    namespace outDir {
        let type_1: "path";
        export { type_1 as type };
        let _default_1: "public";
        export { _default_1 as default };
        export let flag: "out";
        export let short: "o";
        let description_1: "Folder to write to";
        export { description_1 as description };
    }
    namespace title {
        let type_2: "string";
        export { type_2 as type };
        let _default_2: "${page}";
        export { _default_2 as default };
        export let interpolate: false;
        let description_2: "Title of each page";
        export { description_2 as description };
    }
    namespace lang {
        let type_3: "string";
        export { type_3 as type };
        export let choices: readonly ["en", "de", "fr"];
        let _default_3: "en";
        export { _default_3 as default };
        let description_3: "Language of the site";
        export { description_3 as description };
    }
    namespace clean {
        let type_4: "boolean";
        export { type_4 as type };
        let _default_4: false;
        export { _default_4 as default };
        export let file: false;
        export let env: false;
        let description_4: "Remove the old pages first";
        export { description_4 as description };
    }
    namespace plugins {
        let type_5: "any";
        export { type_5 as type };
        export let list: true;
        let _default_5: readonly [];
        export { _default_5 as default };
        export { pluginList as schema };
        let flag_1: false;
        export { flag_1 as flag };
        let env_1: false;
        export { env_1 as env };
    }
}
/** @param {import('liftoff-ts').Config<typeof settings>} config */
export function defineConfig(config: import("liftoff-ts").Config<typeof settings>): import("liftoff-ts").Config<{
    readonly pages: {
        readonly type: "path";
        readonly default: "pages";
        readonly description: "Folder of .txt pages";
    };
    readonly outDir: {
        readonly type: "path";
        readonly default: "public";
        readonly flag: "out";
        readonly short: "o";
        readonly description: "Folder to write to";
    };
    readonly title: {
        readonly type: "string";
        readonly default: "${page}";
        readonly interpolate: false;
        readonly description: "Title of each page";
    };
    readonly lang: {
        readonly type: "string";
        readonly choices: readonly ["en", "de", "fr"];
        readonly default: "en";
        readonly description: "Language of the site";
    };
    readonly clean: {
        readonly type: "boolean";
        readonly default: false;
        readonly file: false;
        readonly env: false;
        readonly description: "Remove the old pages first";
    };
    readonly plugins: {
        readonly type: "any";
        readonly list: true;
        readonly default: readonly [];
        readonly schema: {
            '~standard': {
                validate(value: unknown): {
                    value: Plugin[];
                } | {
                    issues: {
                        message: string;
                    }[];
                };
                types?: {
                    input: Plugin[];
                    output: Plugin[];
                };
            };
        };
        readonly flag: false;
        readonly env: false;
    };
}>;
/** @typedef {{ name: string, transform(html: string, page: string): string }} Plugin */
/** @type {{ '~standard': { validate(value: unknown): { value: Plugin[] } | { issues: { message: string }[] }, types?: { input: Plugin[], output: Plugin[] } } }} */
declare const pluginList: {
    "~standard": {
        validate(value: unknown): {
            value: Plugin[];
        } | {
            issues: {
                message: string;
            }[];
        };
        types?: {
            input: Plugin[];
            output: Plugin[];
        };
    };
};
export {};
