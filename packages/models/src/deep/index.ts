export {
  type BackendDescription,
  type BackendName,
  type BackendsDescription,
  describeBackends,
} from "./backend.js";
export * from "./dataset/index.js";
