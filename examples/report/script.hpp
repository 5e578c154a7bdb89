#pragma once

namespace program {

/// Search, hover and sorting. Names reach the page only as text nodes.
inline constexpr const char* report_script = R"js(
"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const vertices = data.vertices.map(([name, cluster, position, degree, places, neighbours, history]) =>
  ({name, cluster, position, degree, places, neighbours, history, folded: name.toLowerCase()}));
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

function mark(figure, tag, attributes, isChosen) {
  const svg = document.querySelector(`#${figure} svg`);
  if (!svg) return;
  const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  shape.setAttribute("class", isChosen ? "mark chosen" : "mark");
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
  say(element("b", vertex.name), vertex.cluster < 0 ? " is in no cluster" : ` is in cluster ${vertex.cluster}`,
      vertex.position === null ? "" : `, at position ${number(vertex.position)}`,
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
  const stays = vertex.history.map(([period, cluster]) =>
    `${cluster < 0 ? "none" : cluster} from ${data.periods[period]}`);
  if (stays.length) say("Its cluster by period: ", ...joined(stays), ".");
}

byId("search").hidden = false;
byId("query").oninput = ({target: {value}}) => {
  const folded = value.trim().toLowerCase();
  const matches = vertices.filter(vertex => vertex.folded.includes(folded));
  const best = matches.find(vertex => vertex.name === value) ||
               matches.find(vertex => vertex.folded === folded) || matches[0];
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
for (const table of document.querySelectorAll(".members")) {
  const members = vertices.filter(vertex => vertex.cluster === Number(table.dataset.cluster));
  const heads = [...table.tHead.rows[0].cells];
  let count = table.tBodies[0].rows.length;
  const more = button("Show more", () => { count *= 4; fill(); });
  const fill = () => {
    table.tBodies[0].replaceChildren(...members.slice(0, count).map(vertex => element("tr",
      ...[link(vertex), number(vertex.position), number(vertex.degree)].map(cell => element("td", cell)))));
    more.hidden = count >= members.length;
  };
  ["name", "position", "degree"].forEach((key, column) => {
    const head = heads[column];
    head.replaceChildren(button(head.textContent, () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      heads.forEach(other => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      members.sort((a, b) => sign * (column ? a[key] - b[key] : collator.compare(a.name, b.name)));
      fill();
    }));
  });
  table.after(more);
  if (members.length >= count) fill(); else more.hidden = true;
}
)js";

} // namespace program
