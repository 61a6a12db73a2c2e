export { type ClusterOptions, redisCluster } from "./submit.js";
export { type RunningWorker, startWorker, type WorkerOptions } from "./worker.js";
