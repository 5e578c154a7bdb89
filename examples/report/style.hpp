#pragma once

namespace program {

/// The pictures keep their light colours as attributes, so that a saved one prints well. A dark page swaps
/// them.
inline constexpr const char* report_style = R"(
:root { color-scheme: light dark; --paper: #fff; --ink: #1f2933; --muted: #52606d; --rule: #e4e7eb;
        --panel: #f5f7fa; --link: #0b5cad; --band: #d6e6f5; --caution: #fff8e6; }
@media (prefers-color-scheme: dark) {
    :root { --paper: #1b222a; --ink: #e8edf2; --muted: #a9b5c1; --rule: #39444f; --panel: #262f39;
            --link: #7dbcff; --band: #27445f; --caution: #3a3118; }
    svg [fill="#fff"] { fill: var(--paper); }
    svg [stroke="#fff"] { stroke: var(--paper); }
    svg [fill="#1f2933"] { fill: var(--ink); }
    svg [stroke="#1f2933"] { stroke: var(--ink); }
    svg text[fill="#616e7c"] { fill: var(--muted); }
    svg [stroke="#e4e7eb"], svg [stroke="#cbd2d9"] { stroke: var(--rule); }
    svg [fill="#f7f8fa"] { fill: var(--panel); }
    svg [fill="#440154"] { fill: #9457b8; }
    td i[style$="#440154"] { background: #9457b8 !important; }
}
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 960px; margin: 36px auto; padding: 0 20px; }
h1 { font-size: 26px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin: 36px 0 2px; scroll-margin-top: 64px; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 14px 0; }
nav a { color: var(--link); }
p, footer { color: var(--muted); margin: 2px 0 10px; }
svg { max-width: 100%; height: auto; display: block; }
.figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0; }
.figures div { flex: 1 1 130px; background: var(--panel); padding: 10px 16px; color: var(--muted); }
.figures b { display: block; font-size: 24px; color: var(--ink); }
.figures div:last-child { flex: 2 1 230px; }
.figures small { display: block; font-size: 12.5px; line-height: 1.35; margin-top: 4px; }
.item { white-space: nowrap; }
.item > * { white-space: normal; }
.item button { max-width: calc(100% - 0.4em); }
.roles { display: grid; grid-template-columns: repeat(auto-fit, minmax(260px, 1fr)); gap: 12px 28px; align-items: start; }
.verdict { font-size: 18px; color: var(--ink); margin-top: 16px; }
.warning { border-left: 4px solid #e69f00; background: var(--caution); color: var(--ink); padding: 8px 14px;
           overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 7px 12px; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top;
         white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
th:last-child, td:last-child { text-align: left; white-space: normal; overflow-wrap: anywhere; width: 60%; }
td i { display: inline-block; width: 12px; height: 12px; border-radius: 50%; margin-right: 8px; }
footer { font-size: 13px; margin-top: 36px; overflow-wrap: anywhere; }
.wide { overflow-x: auto; }
.wide :is(td, th):first-child { position: sticky; left: 0; background: var(--paper); }
.scrolls::before { content: "Swipe sideways for more →"; display: block; position: sticky; left: 0;
                   font-size: 13px; color: var(--muted); }
:is(#embedding, #alluvial) > svg { min-width: 640px; }
#ranking-figure, #chain > svg + svg { display: none; }
.save { font-size: 13px; }
#search { position: sticky; top: 0; z-index: 1; background: var(--paper); padding: 8px 0; max-height: 60vh;
          overflow-y: auto; border-bottom: 1px solid var(--rule); overflow-wrap: anywhere; }
#close { float: right; padding: 8px 4px 8px 12px; }
#search p { margin: 4px 0; }
#found b { color: var(--ink); }
input { font: inherit; padding: 6px 10px; width: 16em; max-width: 90%; }
#rival { padding: 2px 6px; width: 10em; }
button { font: inherit; color: var(--link); background: none; border: 0; padding: 2px 0; cursor: pointer;
         text-align: inherit; }
td button { padding: 0; }
summary { cursor: pointer; padding: 6px 0; }
.members td:first-child { white-space: normal; overflow-wrap: anywhere; }
.members td:last-child, .members th:last-child { text-align: right; width: auto; white-space: nowrap; }
[aria-sort=ascending] button::after { content: " ▲"; }
[aria-sort=descending] button::after { content: " ▼"; }
.mark { fill: none; stroke: #d55e00; stroke-width: 1.5; pointer-events: none; }
.mark.chosen { stroke-width: 3; }
#periods :is(td, th):is(:nth-child(4), :last-child) { text-align: left; white-space: normal; width: auto;
                                                      overflow-wrap: normal; min-width: 15em; }
:is(#movers, .amounts) :is(td, th):last-child:not(:first-child) { text-align: right; width: auto; white-space: nowrap; }
:is(#movers, .amounts) td:first-child, :is(.edges, #ranking) :is(td, th):nth-child(2) {
    text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 5.5em; }
#movers th { white-space: normal !important; overflow-wrap: normal; }
#ranking :is(td, th) { padding-top: 4px; padding-bottom: 4px; vertical-align: middle; }
#ranking :is(td, th):last-child { width: 38%; }
#ranking .after-gap { border-top: 3px double var(--muted); }
.bar { width: 100%; height: 20px; }
.axis { width: 100%; height: 22px; overflow: visible; }
.axis text { font-size: 12px; font-weight: 400; fill: var(--muted); text-anchor: middle; }
.axis line { stroke: var(--muted); }
.bar line { stroke: var(--ink); stroke-width: 1.2; }
#track line { stroke: var(--rule); }
#track polygon { fill: var(--band); }
#track polyline { fill: none; stroke: var(--link); stroke-width: 2; }
#track circle { fill: var(--link); }
#track text { font-size: 12px; fill: var(--muted); }
#tip { position: fixed; z-index: 2; background: var(--ink); color: var(--paper); padding: 2px 8px;
       pointer-events: none; }
@media (max-width: 700px) {
    #chain > svg { display: none; }
    #chain > svg + svg { display: block; }
    #search { max-height: 88vh; }
    #query { width: 10em; }
    /* A narrow cell lists its names one below the other, without commas. */
    table:not(#periods) .item { display: block; font-size: 0; }
    table:not(#periods) .item > * { font-size: 14px; }
    th, td { padding: 7px 5px; }
    table { font-size: 14px; }
    #periods :is(td, th):nth-child(4):nth-child(4) { min-width: 12em; }
    /* Each bar gets a line of its own, at full width. */
    #ranking tr { display: grid; grid-template-columns: 4.4em 1fr auto 7.2em; border-bottom: 1px solid var(--rule); }
    #ranking :is(td, th) { border: 0; padding: 2px 3px; }
    #ranking :is(td, th):nth-child(5) { display: none; }
    #ranking :is(td, th):last-child { grid-column: 1 / -1; width: auto; padding-top: 0; }
}
)";

} // namespace program
