// Builds temper-TARGET.vsix with the server inside. For another platform, name its C compiler in CC
// and the target as an argument: `npm run package -- linux-arm64`. tools/release passes a built program as --server.

import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = fileURLToPath(new URL("..", import.meta.url));
const repository = join(here, "..", "..");
const stage = join(here, "build");
const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function goPlatform(target) {
  const [system, processor] = target.split("-");
  const GOOS = { linux: "linux", alpine: "linux", darwin: "darwin", win32: "windows" }[system];
  const GOARCH = { x64: "amd64", arm64: "arm64" }[processor];
  if (GOOS && GOARCH) return { GOOS, GOARCH };
  console.error(`There is no target ${target}. A target is linux, alpine, darwin or win32, and then -x64 or -arm64.`);
  process.exit(2);
}

function buildServer(program, platform, version) {
  execFileSync("go", ["build", "-trimpath", "-ldflags", `-s -w -X main.version=${version}`, "-o", program, "./cmd/temper"], {
    cwd: repository,
    env: { ...process.env, ...platform, CGO_ENABLED: "1" }, // the parser is in C
    stdio: "inherit",
  });
}

/** Returns the folders of the npm packages that went into the bundle. */
async function buildClient() {
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["src/extension.ts"],
    outfile: join(stage, "extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  // The language client runs this script, from beside itself, to end a server that hangs.
  cpSync(join(here, "node_modules/vscode-languageclient/lib/node/terminateProcess.sh"), join(stage, "terminateProcess.sh"));
  const folders = Object.keys(metafile.inputs).flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [...new Set(folders)].sort().map((folder) => join(here, folder));
}

function noticeOf(folder) {
  const { name, version } = readManifest(folder);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file to include`);
  return `## ${name} ${version}\n\n\`\`\`\n${readFileSync(join(folder, licence), "utf8").trim()}\n\`\`\`\n`;
}

const { positionals, values: options } = parseArgs({ allowPositionals: true, options: { server: { type: "string" }, out: { type: "string" } } });
const target = positionals[0] ?? `${process.platform}-${process.arch}`;
const platform = goPlatform(target);
const manifest = readManifest(here);
for (const key of ["scripts", "dependencies", "devDependencies"]) delete manifest[key];

rmSync(stage, { recursive: true, force: true });
const program = join(stage, "bin", platform.GOOS === "windows" ? "temper.exe" : "temper");
if (options.server) cpSync(options.server, program);
else buildServer(program, platform, manifest.version);
const libraries = await buildClient();
writeFileSync(join(stage, "NOTICES-npm.md"), ["# Libraries in extension.js\n", ...libraries.map(noticeOf)].join("\n"));
for (const name of ["LICENSE", "NOTICES.md"]) cpSync(join(repository, name), join(stage, name));
for (const name of ["README.md", "language"]) cpSync(join(here, name), join(stage, name), { recursive: true });
writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
writeFileSync(join(stage, ".vscodeignore"), "");

const packagePath = options.out ?? join(here, `temper-${target}.vsix`);
await createVSIX({ cwd: stage, packagePath, target, dependencies: false, allowMissingRepository: true });
