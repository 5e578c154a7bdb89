#pragma once

namespace program {

inline constexpr const char* report_style = R"(
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1f2933; background: #fff;
       max-width: 960px; margin: 36px auto; padding: 0 20px; }
h1 { font-size: 26px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin: 36px 0 2px; }
p, footer { color: #52606d; margin: 2px 0 10px; }
svg { max-width: 100%; height: auto; display: block; }
.figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0; }
.figures div { flex: 1 1 130px; background: #f5f7fa; padding: 10px 16px; color: #52606d; }
.figures b { display: block; font-size: 24px; color: #1f2933; }
.verdict { font-size: 18px; color: #1f2933; margin-top: 16px; }
.warning { border-left: 4px solid #e69f00; background: #fff8e6; color: #1f2933; padding: 8px 14px; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 7px 12px; border-bottom: 1px solid #e4e7eb; text-align: right; vertical-align: top;
         white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
th:last-child, td:last-child { text-align: left; white-space: normal; overflow-wrap: anywhere; width: 60%; }
td i { display: inline-block; width: 12px; height: 12px; border-radius: 50%; margin-right: 8px; }
footer { font-size: 13px; margin-top: 36px; }
.wide { overflow-x: auto; }
.wide > svg { min-width: 640px; }
#search { position: sticky; top: 0; z-index: 1; background: #fff; padding: 8px 0; max-height: 45vh;
          overflow-y: auto; border-bottom: 1px solid #e4e7eb; overflow-wrap: anywhere; }
#search p { margin: 4px 0; }
input { font: inherit; padding: 6px 10px; width: 16em; max-width: 90%; }
button { font: inherit; color: #0b5cad; background: none; border: 0; padding: 2px 0; cursor: pointer;
         text-align: inherit; }
summary { cursor: pointer; padding: 6px 0; }
.members td:first-child { white-space: normal; overflow-wrap: anywhere; }
.members td:last-child, .members th:last-child { text-align: right; width: auto; white-space: nowrap; }
[aria-sort=ascending] button::after { content: " ▲"; }
[aria-sort=descending] button::after { content: " ▼"; }
.mark { fill: none; stroke: #d55e00; stroke-width: 1.5; pointer-events: none; }
.mark.chosen { stroke-width: 3; }
#periods :is(td, th):is(:nth-child(4), :last-child) { text-align: left; white-space: normal; width: auto;
                                                      overflow-wrap: normal; min-width: 15em; }
:is(#movers, #backward) :is(td, th):last-child { text-align: right; width: auto; white-space: nowrap; }
:is(#movers, #backward, #ranking) td:first-child, #backward :is(td, th):nth-child(2) {
    text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 5.5em; }
:is(#movers, #ranking) th { white-space: normal !important; overflow-wrap: normal; }
#ranking :is(td, th) { padding-top: 4px; padding-bottom: 4px; vertical-align: middle; }
#ranking :is(td, th):last-child { width: 45%; }
.bar { width: 100%; height: 20px; min-width: 56px; }
.bar line { stroke: #1f2933; stroke-width: 1.5; }
.bar .zero, #track line { stroke: #cbd2d9; stroke-width: 1; }
#track polygon { fill: #d6e6f5; }
#track polyline { fill: none; stroke: #0b5cad; stroke-width: 2; }
#track circle { fill: #0b5cad; }
#track text { font-size: 12px; fill: #52606d; }
#chain > svg + svg { display: none; min-width: 0; }
@media (max-width: 700px) {
    #chain > svg { display: none; }
    #chain > svg + svg { display: block; }
    th, td { padding: 7px 5px; }
    table { font-size: 14px; }
    #periods :is(td, th):nth-child(4):nth-child(4) { min-width: 9em; }
    #ranking :is(td, th):last-child { width: 25%; }
}
#tip { position: fixed; z-index: 2; background: #1f2933; color: #fff; padding: 2px 8px; pointer-events: none; }
)";

} // namespace program
