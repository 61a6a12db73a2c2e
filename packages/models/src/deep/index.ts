export * from "./dataset/index.js";
