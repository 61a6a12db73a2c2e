import { COLOR } from "../page/palette.js";

/** What the forecast report adds to the shared styles. */
export const FORECAST_STYLES = `
#forecasts .legend { position: sticky; top: 0; margin: .4rem 0 .8rem; padding: .6rem 0;
  background: #fff; }
.meter { display: inline-flex; align-items: center; gap: .75rem; }
.meter svg { width: min(30rem, 42vw); height: .55rem; background: ${COLOR.wash}; }
.importances { margin-bottom: 1.4rem; }
.importances .meter { min-width: calc(min(30rem, 42vw) + 3.4rem); justify-content: space-between; }
#baseline .charts, #baseline .figures, #drivers .charts { margin: 1.4rem 0; }
#baseline .figures { grid-template-columns: minmax(0, 46rem); }
#members .meter svg { width: min(8rem, 14vw); }
.role { margin-left: .4rem; }
@media screen and (max-width: 40rem) {
  .meter svg { width: 26vw; }
  .importances .meter { min-width: calc(26vw + 3.4rem); }
  .role { display: block; margin: 0; }
}
@media print {
  #forecasts .legend { position: static; }
  section:not(#forecasts) { break-inside: avoid; }
}
`;
