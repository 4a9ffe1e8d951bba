import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { customerPackage, type Manifest } from './customer-package';
import { isDefinitionBuild } from './definition';
import { earlyHeightTags } from './early-height';
import { addressOf, installPage } from './install-page';
import { guestsIn } from './pages';
import { readProject, type CheckDefinition, type Project } from './project';
import { PACKAGE_ROOT } from './scripts';
import { describeSizes } from './sizes';
import { serveTestSite } from './test-site';

/** The options of the plugin. */
export interface PluginOptions {
  /** The file whose default export is your definition. Default `src/sdk.ts`. */
  definition?: string;
  /** The name of the package for your customers. Default: your project's own. */
  packageName?: string;
}

const PACKAGE_FOLDER = 'dist-package';

/** Vite's `root` may be a folder of the project. */
function manifestAbove(folder: string): string | undefined {
  const file = join(folder, 'package.json');
  return existsSync(file) ? file : dirname(folder) === folder ? undefined : manifestAbove(dirname(folder));
}

/** A misspelt page would otherwise be found by a customer. One with no extension may be served by the vendor's own app. */
function checkPages({ widgets, base }: Project, outDir: string): void {
  for (const [name, widget] of Object.entries(widgets)) {
    const { url = '', attributes } = addressOf(widget, base);
    const page = url.startsWith(base) ? decodeURI(url.slice(base.length).replace(/[?#].*/, '')) : '';
    const isChosenByOptions = attributes && page.includes('YOUR_');
    if (/\.html?$/i.test(page) && !isChosenByOptions && !existsSync(join(outDir, page)))
      throw new Error(
        `"widgets.${name}.remote" names ${page}, which is not a page of this build. It must be in Vite's "input" if there is one, and otherwise not be ignored by git.`,
      );
  }
}

/** `checkDefinition` throws for a definition that the script would refuse. */
export function createPlugin(
  { definition = 'src/sdk.ts', packageName }: PluginOptions,
  checkDefinition: CheckDefinition,
): Plugin {
  let config: ResolvedConfig;
  let project: Project;
  /** The vendor's modules that turn `autoResize` on. */
  const sizing = new Set<string>();
  /** The first chunk of each page. */
  const pages = new Map<string, string>();

  function manifestOf({ namespace }: Project): Manifest {
    const file = manifestAbove(config.root);
    const own = file ? JSON.parse(readFileSync(file, 'utf8').trim()) : {};
    const name = packageName ?? own.name ?? namespace.toLowerCase();
    if (!/^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/.test(name) || name !== name.toLowerCase())
      throw new Error(`npm would refuse the name "${name}". Give the plugin a "packageName" such as "@acme/widgets".`);
    return { ...own, name };
  }

  function filesOf(made: Project): Project['assets'] {
    const hasOwnPage = [config.root, config.publicDir].some((folder) => existsSync(join(folder, 'install.html')));
    const page = hasOwnPage ? {} : { 'install.html': installPage(made, manifestOf(made).name) };
    return { ...made.assets, ...made.scripts, 'snippet.txt': `${made.snippet}\n`, ...(page as object) };
  }

  const read = (base: string): Promise<Project> => readProject(config, definition, base, checkDefinition);

  return {
    name: 'xdm-sdk',
    apply: (given, { isSsrBuild }) => !isSsrBuild && !isDefinitionBuild(given),
    applyToEnvironment: ({ name }) => name === 'client',
    config(given) {
      const { root = '.', server, build } = given;
      const hasInput = [given, given.environments?.client].some(
        (options) => options?.input ?? options?.build?.rollupOptions?.input ?? options?.build?.rolldownOptions?.input,
      );
      const input = hasInput ? undefined : guestsIn(resolve(root), resolve(root, build?.outDir ?? 'dist'));
      return {
        // A missing guest must be a 404, and not some other page.
        appType: 'mpa',
        server: {
          host: server?.host ?? '127.0.0.1',
          port: server?.port ?? 4100,
          watch: { ignored: [`**/${PACKAGE_FOLDER}/**`] },
        },
        // Every browser that the library runs in can do without the polyfill.
        build: {
          rollupOptions: { input, checks: { pluginTimings: false } },
          modulePreload: build?.modulePreload ?? { polyfill: false },
        },
      };
    },
    configResolved(resolved) {
      config = resolved;
    },
    configureServer(server) {
      // Vitest, for one, has no server of its own.
      if (server.httpServer) serveTestSite(server, { read, filesOf });
    },
    transform(code, id) {
      if (/\bautoResize\s*:(?!\s*false)/.test(code) && !id.startsWith(PACKAGE_ROOT.replace(/\\/g, '/') + '/dist/'))
        sizing.add(id);
    },
    transformIndexHtml: {
      order: 'post',
      handler(html, context) {
        if (context.chunk) pages.set(context.path.slice(1), context.chunk.fileName);
        return earlyHeightTags(html, context, sizing, config.html?.cspNonce);
      },
    },
    async buildStart() {
      if (config.command !== 'build') return;
      // Even if it fails, so that mending it builds again.
      this.addWatchFile(resolve(config.root, definition));
      if (!/^https?:\/\//i.test(config.base))
        this.error(
          `Set "base" in Vite's config to the whole URL that will serve your files, such as https://cdn.acme.example/. It is "${config.base}".`,
        );
      project = await read(config.base.replace(/\/*$/, '/'));
      for (const source of project.sources.filter(existsSync)) this.addWatchFile(source);
    },
    generateBundle(_options, bundle) {
      for (const [fileName, source] of Object.entries(filesOf(project)))
        if (!bundle[fileName]) this.emitFile({ type: 'asset', fileName, source });
    },
    async writeBundle(_options, bundle) {
      checkPages(project, resolve(config.root, config.build.outDir));
      const files = await customerPackage(config, project, resolve(config.root, definition), manifestOf(project));
      const folder = join(config.root, PACKAGE_FOLDER);
      rmSync(folder, { recursive: true, force: true });
      for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      config.logger.info(`\n${describeSizes(project, pages, bundle)}`);
      config.logger.info(`\nUpload ${config.build.outDir}/ to ${project.base}, and publish ${PACKAGE_FOLDER}/ to npm.`);
      if (new URL(project.base).hostname.endsWith('example.com'))
        config.logger.warn(`That URL is a stand-in. Set "base" in Vite's config.`);
    },
  };
}
