import { COLOR } from "../page/palette.js";

/** What the forecast report adds to the shared styles. */
export const FORECAST_STYLES = `
header > p { margin: .35rem 0 0; }
.verdict { margin: 1.5rem 0 1.75rem; padding: 1.1rem 1.35rem .6rem; background: ${COLOR.wash};
  border-left: 4px solid ${COLOR.axis}; }
.verdict.good { border-color: ${COLOR.blue}; background: #edf4fa; }
.verdict.poor { border-color: ${COLOR.orange}; background: #fdf3ea; }
.verdict h2 { margin-bottom: .35rem; }
.verdict p { max-width: none; margin-bottom: .5rem; }
.figures, .fans.many { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 1.5rem 2.5rem; }
.figures h3 { padding-bottom: .4rem; border-bottom: 1px solid ${COLOR.rule};
  color: ${COLOR.muted}; font-size: .8rem; }
.figures dl { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr);
  grid-template-rows: repeat(3, auto); column-gap: .9rem; margin: .7rem 0 0; }
.figures dl > div { display: contents; }
.figures dt { align-self: end; font-size: .85rem; font-weight: 500; }
.figures dd { margin: 0; line-height: 1.35; }
.figures .value { margin-bottom: .15rem; font-size: 1.6rem; letter-spacing: -.02em; }
.figures strong { color: ${COLOR.blue}; }
.fans { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1.5rem; }
.fans figure { display: flex; flex-direction: column; justify-content: space-between; gap: .4rem; }
.fans figcaption .note { display: block; margin-top: .1rem; }
#forecasts .legend { position: sticky; top: 0; margin: .4rem 0 .8rem; padding: .6rem 0;
  background: #fff; }
.meter { display: inline-flex; align-items: center; gap: .75rem; }
.meter svg { width: min(30rem, 42vw); height: .55rem; background: ${COLOR.wash}; }
.role { margin-left: .4rem; }
@media screen and (max-width: 46rem) {
  .figures { grid-template-columns: minmax(0, 1fr); }
}
@media screen and (max-width: 40rem) {
  .fans.many { grid-template-columns: minmax(0, 1fr); }
  .verdict { padding-inline: 1rem; }
  .figures .value { font-size: 1.3rem; }
  .meter svg { width: 26vw; }
  .role { display: block; margin: 0; }
}
@media print {
  #forecasts .legend { position: static; }
  section:not(#forecasts) { break-inside: avoid; }
}
`;
