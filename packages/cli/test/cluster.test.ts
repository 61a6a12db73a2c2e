// The command and its workers, on a real Redis that the tests start on a free port of this machine.

import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { redisCluster } from "@foretide/cluster";
import { forecast } from "@foretide/forecast";
import { readTable } from "@foretide/preprocess";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { MODELS, sandbox, seriesFile } from "./sandbox.js";

const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis)
  console.warn("The tests of the cluster were left out: redis-server is not on the PATH.");
test.runIf(process.env.CI)("CI has Redis", () => expect(hasRedis).toBe(true));

const { cwd, start, launch, foretide, read, write } = sandbox();
const PASSWORD = "s3cret/p@ss";
const JOB =
  "forecast sales.csv --horizon 2 --season 4 --preset fast --windows 2 --plugin slow.mjs --models glm,theta,slow";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe.skipIf(!hasRedis)("a cluster", () => {
  let [port, tlsPort, redis, url, workers] = [0, 0, undefined, "", []];
  const ask = (...words) =>
    execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", port, ...words], {
      encoding: "utf8",
      env: { ...process.env, REDISCLI_AUTH: PASSWORD },
    }).trim();

  async function startRedis() {
    const settings = {
      bind: "127.0.0.1",
      port,
      requirepass: PASSWORD,
      appendonly: "yes",
      "tls-port": tlsPort,
      "tls-cert-file": "cert.pem",
      "tls-key-file": "key.pem",
      "tls-auth-clients": "no",
    };
    redis = start(
      "redis-server",
      Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
    );
    await redis.says(/Ready to accept/);
  }

  async function startWorker(env = {}, flags = `--redis ${url} --plugin slow.mjs`) {
    const worker = launch(`worker ${flags} --threads 1`, env);
    workers.push(worker);
    await worker.says(/Waiting for jobs/);
    return worker;
  }

  async function expectAsLocal(running, out) {
    const { status, output } = await running.ended;
    expect(status, output).toBe(0);
    for (const file of ["forecast.csv", "backtest.csv", "model.foretide"])
      expect(read(`${out}/${file}`, "hex")).toBe(read(`local/${file}`, "hex"));
    const everything = [
      output,
      ...workers.map((worker) => worker.output()),
      ...readdirSync(join(cwd, out)).map((name) => read(`${out}/${name}`)),
    ];
    expect(everything.join()).not.toMatch(/s3cret|MaxListeners/);
  }

  beforeAll(async () => {
    [port, tlsPort] = [await freePort(), await freePort()];
    url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
    const certificate =
      "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", certificate.split(" "), { cwd, stdio: "ignore" });
    await startRedis();
    write("sales.csv", seriesFile(260));
    write(
      "slow.mjs",
      `import { setTimeout } from "node:timers/promises";
      import { defineModel } from ${MODELS};
      export default { models: [defineModel({
        name: "slow",
        async fit() {
          console.error("slow began");
          await setTimeout(Number(process.env.PAUSE ?? 0));
        },
        predict: (_, panel, __, { horizon }) => ({ values: new Float64Array(panel.seriesCount * horizon).fill(14) }),
      })()] };`,
    );
    expect((await foretide(`${JOB} --out local`)).status).toBe(0);
  });

  afterEach(async () => {
    for (const { child } of workers) child.kill("SIGTERM");
    await Promise.all(workers.splice(0).map(({ ended }) => ended));
  });

  test("of two workers gives what a local run does, fetches the data once each, and leaves no keys", async () => {
    await Promise.all([startWorker(), startWorker()]);
    await expectAsLocal(launch(`${JOB} --redis ${url} --out shared`), "shared");
    const logs = workers.map((worker) => worker.output());
    expect(logs.map((log) => log.match(/Fetched/g)?.length)).toEqual([1, 1]);
    expect(logs.join()).toMatch(/"theta".*on series 131 to 260/);
    // What stays is the queue's own bookkeeping.
    expect(
      ask("keys", "*")
        .split("\n")
        .filter(
          (key) => !/^bull:foretide:(meta|id|events|marker|stalled|stalled-check)$/.test(key),
        ),
    ).toEqual([]);
  });

  test("outlasts a worker that is killed in a job", async () => {
    const doomed = await startWorker({ PAUSE: "600000" });
    const running = launch(`${JOB} --redis ${url} --out killed`);
    await doomed.says(/slow began/);
    await startWorker();
    doomed.child.kill("SIGKILL");
    await expectAsLocal(running, "killed");
  });

  test("outlasts a restart of Redis", async () => {
    await Promise.all([startWorker({ PAUSE: "500" }), startWorker({ PAUSE: "500" })]);
    const running = launch(`${JOB} --redis ${url} --out restarted`);
    await Promise.any(workers.map(({ says }) => says(/slow began/)));
    redis.child.kill("SIGTERM");
    await redis.ended;
    await startRedis();
    await expectAsLocal(running, "restarted");
  });

  test("works over TLS, with the password from the environment", async () => {
    const [flags, env] = [
      `--redis rediss://127.0.0.1:${tlsPort}`,
      { FORETIDE_REDIS_PASSWORD: PASSWORD },
    ];
    expect(await foretide(`worker ${flags}`, env)).toEqual({
      status: 2,
      output: expect.stringMatching(/not trusted.*--redis-ca/),
    });
    await startWorker(env, `${flags} --redis-ca cert.pem --plugin slow.mjs`);
    await expectAsLocal(launch(`${JOB} ${flags} --redis-ca cert.pem --out secure`, env), "secure");
  });

  test.each([
    ["numbers", "--models glm,knn --target-mode differential --metric RMSE"],
    ["classes", "--models glm,gbm --thresholds 14"],
  ])("runs the workflow's search for %s as a local run does", async (name, flags) => {
    const worker = await startWorker();
    const job = `forecast sales.csv --horizon 2 --history 2 ${flags}`;
    for (const where of [`--out ${name}-here`, `--redis ${url} --out ${name}-there`])
      expect(await foretide(`${job} ${where}`)).toMatchObject({ status: 0 });
    expect(worker.output().match(/Fetched/g)).toHaveLength(1);
    expect(worker.output()).toMatch(/Fitting "glm" with history 2/);
    for (const file of ["forecast.csv", "backtest.csv", "model.foretide"])
      expect(read(`${name}-there/${file}`, "hex")).toBe(read(`${name}-here/${file}`, "hex"));
  });

  test("tunes on its workers, several trials at a time", async () => {
    const worker = await startWorker();
    write(
      "brief.json",
      JSON.stringify({ models: [{ name: "transformer", options: { steps: 3, batchSize: 4 } }] }),
    );
    const tune =
      "tune sales.csv --horizon 2 --config brief.json --trials 3 --parallel 2 --no-prune";
    for (const line of [`${tune} --out here`, `${tune} --redis ${url} --out there`])
      expect(await foretide(line)).toMatchObject({ status: 0 });
    expect(worker.output().match(/Fitting "transformer"/g).length).toBe(3);
    expect(read("there/tuned.json")).toBe(read("here/tuned.json"));
  });

  test("says what is wrong, and never the password", async () => {
    const refusal = async (flags) => {
      const { status, output } = await foretide(`${JOB} ${flags} --out refused`);
      expect([status, output.includes("s3cret")]).toEqual([2, false]);
      return output;
    };
    expect(await refusal(`--redis redis://:s3cret@127.0.0.1:${await freePort()}`)).toMatch(
      /Cannot use Redis at 127.0.0.1:\d+: .*ECONNREFUSED/,
    );
    expect(await refusal(`--redis redis://:s3cret@127.0.0.1:${port}`)).toContain(
      "refused the password",
    );
    expect(await refusal("--redis s3cret")).toContain("URL is not valid");
    await startWorker({}, `--redis ${url}`);
    expect(await refusal(`--redis ${url}`)).toMatch(/The worker needs the model "slow".*--plugin/);
  });

  test("with no worker does not hang, and takes its jobs back", async () => {
    const cluster = redisCluster(url, { patience: 1 });
    await expect(
      forecast(await readTable(join(cwd, "sales.csv")), { horizon: 2, cluster }),
    ).rejects.toThrow(/No worker has been connected/);
    expect([ask("llen", "bull:foretide:wait"), ask("keys", "foretide:*")]).toEqual(["0", ""]);
  });

  test("refuses the job of another version", async () => {
    const script = `import { Queue } from "bullmq";
      const queue = new Queue("foretide", { connection: { host: "127.0.0.1", port: ${port}, password: ${JSON.stringify(PASSWORD)} } });
      await queue.add("fit", { version: "99.0.0" }, { removeOnFail: true });
      await queue.close();`;
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: new URL("../../cluster", import.meta.url),
    });
    await (await startWorker()).says(/the job is from 99\.0\.0\. Install the same version/);
  });
});
