// Backends change the whole process, so each case runs the build in a process of its own, in a
// project that holds a stand-in for tfjs-node-gpu. bench/tensorflow checks the real package.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";

const { resolve } = createRequire(import.meta.url);
const BACKEND = JSON.stringify(new URL("../dist/deep/backend.js", import.meta.url).href);
const CORE = JSON.stringify(resolve("@tensorflow/tfjs-core"));
const CPU = JSON.stringify(resolve("@tensorflow/tfjs-backend-cpu"));
const root = mkdtempSync(join(tmpdir(), "foretide-backend-"));
afterAll(() => rmSync(root, { recursive: true }));

/** As libtensorflow 2.9.1 writes it. */
const notFound = (name: string) =>
  `W tensorflow/stream_executor/platform/default/dso_loader.cc:64] Could not load dynamic library '${name}'; dlerror: ${name}: cannot open shared object file: No such file or directory`;

/** Does what the real package does: logs, selects itself, and calls `util` only in its kernels. */
const standIn = ({ gpu = false, missing = [] as string[] } = {}) => `
  const util = require("util");
  const tf = require(${CORE});
  const { MathBackendCPU } = require(${CPU});
  globalThis.standInLoaded = true;
  if (!(process.env.TF_CPP_MIN_LOG_LEVEL >= 2))
    console.error(${JSON.stringify(["I oneDNN is on", ...missing.map(notFound)].join("\n"))});
  console.warn("cpu backend was already registered.");
  for (const kernel of tf.getKernelsForBackend("cpu")) {
    const kernelFunc = (call) => util.isNullOrUndefined(call) || util.isArray(call) || kernel.kernelFunc(call);
    tf.registerKernel({ ...kernel, backendName: "tensorflow", kernelFunc });
  }
  const fields = { firstUse: false, isUsingGpuDevice: ${gpu}, binding: { TF_Version: "2.9.1" } };
  tf.registerBackend("tensorflow", () => Object.assign(new MathBackendCPU(), fields), 3);
  tf.setBackend("tensorflow");
  exports.backend = tf.backend;
`;

interface Project {
  readonly source?: string;
  readonly version?: string;
  readonly env?: Record<string, string>;
}

/** Runs `body`, checks that nothing else was printed, and gives what it returns. */
async function inProject({ source, version = "4.22.0", env }: Project, body: string) {
  const cwd = mkdtempSync(join(root, "project-"));
  if (source !== undefined) {
    const folder = join(cwd, "node_modules/@tensorflow/tfjs-node-gpu");
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), JSON.stringify({ version }));
    writeFileSync(join(folder, "index.js"), source);
  }
  const script = `
    import { createRequire } from "node:module";
    import { Worker, isMainThread, parentPort } from "node:worker_threads";
    import { describeBackends, loadBackend, withBackend } from ${BACKEND};
    const require = createRequire(import.meta.url);
    const tf = require(${CORE});
    const choices = async () => ({
      asked: await loadBackend("tensorflow").catch(({ code, message }) => ({ code, message })),
      auto: await loadBackend(),
      described: await describeBackends(),
    });
    const result = await (async () => { ${body} })();
    if (isMainThread) console.log(JSON.stringify(result));
    else parentPort.postMessage(result);
  `;
  writeFileSync(join(cwd, "main.mjs"), script);
  const { CUDA_VISIBLE_DEVICES, TF_CPP_MIN_LOG_LEVEL, ...inherited } = process.env;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["main.mjs"], {
    cwd,
    env: { ...inherited, ...env },
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const throwing = (message: string) => `throw new Error(${JSON.stringify(message)});`;
const ONLY_CUDA_12 = ["libcudart.so.11.0", "libnvinfer.so.7", "libcudart.so.11.0", "libcudnn.so.8"];

test.each<[string, Project, RegExp]>([
  ["too old", { source: standIn(), version: "4.2.0" }, /at 4\.2\.0, and 4\.22 is needed/],
  [
    "without its binding",
    { source: throwing("The Node.js native addon module (tfjs_binding.node) can not be found at") },
    /binding .* is not built.*npm rebuild/,
  ],
  [
    "without libtensorflow",
    { source: throwing("libtensorflow.so.2: cannot open shared object file\n    at dlopen") },
    /fails \(libtensorflow\.so\.2: cannot open shared object file\).*npm rebuild/,
  ],
  [
    "linked to a CUDA library that is missing",
    { source: throwing("libcublas.so.11: cannot open shared object file") },
    /cannot find libcublas\.so\.11\. It needs CUDA 11/,
  ],
  ["crashing", { source: "process.exit(132);" }, /ends the process with exit code 132/],
  [
    "beside CUDA 12 alone",
    { source: standIn({ missing: ONLY_CUDA_12 }), env: { TF_CPP_MIN_LOG_LEVEL: "3" } },
    /cannot find libcudart\.so\.11\.0, libcudnn\.so\.8\. It needs CUDA 11.*CUDA 12 will not do/,
  ],
  [
    "without a driver",
    { source: standIn({ missing: ["libcuda.so.1"] }) },
    /needs NVIDIA's driver.*CUDA_VISIBLE_DEVICES=-1/,
  ],
])("a package %s is refused with the reason, and auto says so", async (_, project, reason) => {
  const { asked, auto, described } = await inProject(project, "return choices();");
  const told = expect.stringMatching(reason);
  expect(asked).toEqual({ code: "MISSING_DEPENDENCY", message: told });
  expect(auto).toMatchObject({ name: "native", warning: told });
  expect(described).toMatchObject({
    auto: "native",
    backends: [{ loads: true }, { loads: false, gpu: false, problem: told }],
  });
});

test("pitfall 28: without the package, auto is native with no warning, and asking for it says how to install", async () => {
  const { asked, auto } = await inProject({}, "return choices();");
  expect(asked.code).toBe("MISSING_DEPENDENCY");
  expect(asked.message).toMatch(/not installed.*npm install.*native backend/);
  expect(auto).toEqual({ name: "native", tfjsName: "foretide" });
});

test("auto takes tensorflow when it finds a GPU, even without TensorRT", async () => {
  const source = standIn({ gpu: true, missing: ["libnvinfer.so.7"] });
  const { auto, described } = await inProject({ source }, "return choices();");
  expect([auto.name, described.auto]).toEqual(["tensorflow", "tensorflow"]);
  expect(described.backends[1].versions).toEqual({
    "@tensorflow/tfjs-node-gpu": "4.22.0",
    libtensorflow: "2.9.1",
  });
});

test("with the GPU hidden, auto leaves the package unloaded, and it can still be asked for", async () => {
  const project = {
    source: standIn({ missing: ONLY_CUDA_12 }),
    env: { CUDA_VISIBLE_DEVICES: "-1" },
  };
  const body = `
    const { name, warning } = await loadBackend();
    return [name, warning, "standInLoaded" in globalThis, (await loadBackend("tensorflow")).name];`;
  expect(await inProject(project, body)).toEqual([
    "native",
    expect.stringContaining("finds no GPU"),
    false,
    "tensorflow",
  ]);
});

test("pitfall 30: a worker thread is refused tensorflow, and gets native from auto", async () => {
  const body = `
    if (!isMainThread) return choices();
    return new Promise((resolve) => new Worker(new URL(import.meta.url)).on("message", resolve));`;
  const { asked, auto } = await inProject({ source: standIn({ gpu: true }) }, body);
  expect(asked.message).toMatch(/worker thread.*child process/);
  expect(auto.name).toBe("native");
});

test("pitfall 27: kernels run without the util functions that Node removed", async () => {
  const body = `
    delete require("util").isNullOrUndefined;
    delete require("util").isArray;
    return withBackend(await loadBackend("tensorflow"), () => tf.add([1, 2], [3, 4]).arraySync());`;
  expect(await inProject({ source: standIn() }, body)).toEqual([4, 6]);
});

test.each([
  ["none", ""],
  ["cpu", `require(${CPU}); await tf.setBackend("cpu");`],
])("the application's backend (%s) survives loading, nesting and errors", async (own, choose) => {
  const body = `
    ${choose}
    const seen = [];
    const look = () => seen.push(tf.getBackend() ?? "none");
    const [native, tensorflow] = [await loadBackend("native"), await loadBackend("tensorflow")];
    look();
    const sum = withBackend(native, () => {
      const x = tf.add([1, 2], [3, 4]);
      look();
      const y = withBackend(tensorflow, () => (look(), tf.mul(x, x)));
      look();
      return tf.sum(y).arraySync();
    });
    try {
      withBackend(tensorflow, () => tf.reshape([1], [2]));
    } catch {
      look();
    }
    return { seen, sum };`;
  expect(await inProject({ source: standIn() }, body)).toEqual({
    seen: [own, "foretide", "tensorflow", "foretide", own],
    sum: 4 * 4 + 6 * 6,
  });
});
