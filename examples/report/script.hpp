#pragma once

namespace program {

/// Search, hover and sorting. Names reach the page only as text nodes.
inline constexpr const char* report_script = R"js(
"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
// Without case and accents, so that a plain keyboard finds every name.
const fold = words => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const vertices = data.vertices.map(
    ([name, cluster, position, degree, places, neighbours, history, error, description]) =>
        ({name, cluster, position, degree, places, neighbours, history, error, description,
          folded: [fold(name), fold(description)]}));
const number = x => x === null ? "" : x.toLocaleString("en", {maximumSignificantDigits: 4});

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
const button = (words, onclick) => Object.assign(element("button", words), {onclick});
const joined = items => items.flatMap((item, i) => i ? [", ", item] : [item]);
const link = vertex => button(vertex.name, () => {
  byId("query").value = vertex.name;
  show(vertex);
  byId("found").focus({preventScroll: true});
});

function draw(parent, tag, attributes) {
    const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
    return shape;
}

function mark(figure, tag, attributes, isChosen) {
    const svg = document.querySelector(`#${figure} svg`);
    if (svg) draw(svg, tag, {...attributes, class: isChosen ? "mark chosen" : "mark"});
}

// A vertex's position through the periods, sources on top, in a band of two errors each way.
function drawTrack(stays) {
    const [width, height, left] = [Math.min(byId("found").clientWidth, 560), 130, 44];
    const low = Math.min(0, ...stays.map(([, , at, error]) => at - 2 * error));
    const high = Math.max(0, ...stays.map(([, , at, error]) => at + 2 * error));
    const x = period => left + (width - left - 8) * period / (data.periods.length - 1);
    const y = position => 8 + (height - 34) * (position - low) / (high - low || 1);
    const line = errors => stays.map(([period, , at, error]) => [x(period), y(at + errors * error)]);
    const svg = draw(byId("found"), "svg",
        {id: "track", width, height, role: "img", "aria-label": "Its position by period"});
    draw(svg, "polygon", {points: [...line(-2), ...line(2).reverse()].join(" ")});
    draw(svg, "line", {x1: left, x2: width, y1: y(0), y2: y(0)});
    draw(svg, "polyline", {points: line(0).join(" ")});
    for (const [cx, cy] of line(0)) draw(svg, "circle", {cx, cy, r: 2.5});
    for (const at of [low, high]) draw(svg, "text", {x: 0, y: y(at) + 4}).textContent = at.toFixed(2);
    draw(svg, "text", {x: left, y: height - 4}).textContent = data.periods[0];
    draw(svg, "text", {x: width, y: height - 4, "text-anchor": "end"}).textContent = data.periods.at(-1);
}

function markDots({places}, isChosen) {
  for (const at of places.length > 1 ? [1, 3] : [])
    mark("embedding", "circle", {cx: places[at], cy: places[at + 1], r: isChosen ? 9 : 6}, isChosen);
}

function clear(...words) {
  document.querySelectorAll(".mark").forEach(shape => shape.remove());
  byId("found").replaceChildren(...words);
}

function show(vertex) {
  const say = (...words) => byId("found").append(element("p", ...words));
  const [own] = vertex.places;
  clear();
  say(element("b", vertex.name), vertex.description && ` (${vertex.description})`,
        vertex.cluster < 0 ? " is in no cluster" : ` is in cluster ${vertex.cluster}`,
        vertex.position !== null ? `, at position ${number(vertex.position)} ± ${number(vertex.error)}` :
        vertex.places.length > 1 ? ", in a small component that cannot be ranked with the rest" : "",
        `, with degree ${number(vertex.degree)}.`);
  markDots(vertex, true);
  if (own) mark("adjacency", "path", {d: `M0 ${own}H999M${own} 0V999`});
  for (const [words, sign] of [["Heaviest edges to ", 1], ["Heaviest edges from ", -1]]) {
    const items = vertex.neighbours.filter(([, weight]) => weight * sign > 0).map(([key, weight]) => {
      const other = typeof key === "number" && vertices[key];
      if (own && other && other.places.length) {
        const [cx, cy] = sign > 0 ? [other.places[0], own] : [own, other.places[0]];
        mark("adjacency", "circle", {cx, cy, r: 5});
        markDots(other, false);
      }
      return element("span", other ? link(other) : key, ` (${number(weight * sign)})`);
    });
    if (items.length) say(words, ...joined(items), ".");
  }
  const stays = vertex.history.filter(([, cluster], i, all) => cluster !== all[i - 1]?.[1])
        .map(([period, cluster]) => `${cluster} from ${data.periods[period]}`);
    if (stays.length) say("Its cluster by period: ", ...joined(stays), ".");
    const placed = vertex.history.filter(stay => stay.length > 2);
    if (placed.length > 1) drawTrack(placed);
}

byId("search").hidden = false;
byId("query").oninput = ({target: {value}}) => {
  const folded = fold(value.trim());
  const matches = vertices.filter(vertex => vertex.folded.some(words => words.includes(folded)));
  const best = matches.find(vertex => vertex.name === value) ||
               matches.find(vertex => vertex.folded.includes(folded)) || matches[0];
  if (!folded) return clear();
  if (!best) return clear(element("p", "No such vertex. ", byId("left-out").textContent));
  show(best);
  const others = matches.filter(vertex => vertex !== best).slice(0, 6);
  if (others.length) byId("found").append(element("p", "Also matching: ", ...joined(others.map(link))));
};

const nameOf = target => target.closest(".dot")?.querySelector("title").textContent;
document.onpointerover = ({target, clientX, clientY}) => {
  const name = nameOf(target), tip = byId("tip");
  tip.hidden = !name;
  tip.textContent = name;
  tip.style.left = Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = clientY + 12 + "px";
};

const collator = new Intl.Collator("en", {numeric: true});
// Turns a table's heads into buttons that call sort(column, sign).
function makeSortable(table, sort) {
    const heads = [...table.tHead.rows[0].cells];
    heads.forEach((head, column) => head.replaceChildren(button(head.textContent, () => {
        const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
        heads.forEach(other => other.removeAttribute("aria-sort"));
        head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        sort(column, sign);
    })));
}

// Numbers by value, words by the alphabet, and empty cells last.
const compare = (a, b, sign) => a === null || b === null ? (a === null) - (b === null) :
    sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));

for (const table of document.querySelectorAll(".sortable")) {
    const key = ({dataset, textContent}) => {
        const value = Number(dataset.value ?? textContent.replace(/[,%<]/g, ""));
        return !textContent ? null : isNaN(value) ? textContent : value;
    };
    makeSortable(table, (column, sign) => table.tBodies[0].append(...[...table.tBodies[0].rows]
        .sort((a, b) => compare(key(a.cells[column]), key(b.cells[column]), sign))));
}

for (const table of document.querySelectorAll(".members")) {
  const members = vertices.filter(vertex => vertex.cluster === Number(table.dataset.cluster));
  let count = table.tBodies[0].rows.length;
  const more = button("Show more", () => { count *= 4; fill(); });
  const fill = () => {
    table.tBodies[0].replaceChildren(...members.slice(0, count).map(vertex => element("tr",
      ...[link(vertex), number(vertex.position), number(vertex.degree)].map(cell => element("td", cell)))));
    more.hidden = count >= members.length;
  };
  makeSortable(table, (column, sign) => {
        const key = ["name", "position", "degree"][column];
        members.sort((a, b) => compare(a[key], b[key], sign));
        fill();
    });
    table.after(more);
  if (members.length >= count) fill(); else more.hidden = true;
}
)js";

} // namespace program
