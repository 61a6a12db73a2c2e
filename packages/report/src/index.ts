export { renderReport } from "./forecast/report.js";
