export { TimeSeriesDataset } from "./dataset.js";
export type {
  BatchOptions,
  DeriveOptions,
  PanelDatasetOptions,
  TableDatasetOptions,
} from "./options.js";
