#pragma once

namespace program {

/// The search box, and a vertex's card. Names reach the page only as text nodes.
inline constexpr const char* card_script = R"js(
"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const vertices = data.vertices.map(([id, name, cluster, outflow, inflow, standing, places, out, into, history, full]) => {
    const [position = null, error, edges, rank, low, high] = standing;
    return {id, name, cluster, outflow, inflow, degree: outflow + inflow, position, error, edges, rank, low, high,
            places, out, into, history, full, label: full || name};
});
const vertexOf = new Map(vertices.map(vertex => [vertex.id, vertex]));
const number = x => x === null ? "" : x.toLocaleString("en", {maximumSignificantDigits: 15});
// As in the rest of the page: 0.25, 1,204 or 3.5M.
const amount = x => x.toLocaleString("en", x >= 1e6 ? {notation: "compact", maximumSignificantDigits: 3} :
    x >= 1000 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3});
const standing = ({position, error}) => `${position.toFixed(2)} ± ${error.toFixed(2)}`;

function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
}
const button = (words, onclick) => Object.assign(element("button", words), {onclick});
// Each item holds on to its comma, so that no line starts with one.
const joined = items => items.flatMap((item, i) => [i ? " " : "",
    Object.assign(element("span", item, i + 1 < items.length ? "," : ""), {className: "item"})]);

function draw(parent, tag, attributes) {
    const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
    return shape;
}

// Each link that is followed is a step of the browser's history. One in a table keeps the focus, and its place.
const link = vertex => button(vertex.label, ({target}) => {
    const isInCard = byId("search").contains(target);
    history.replaceState(byId("query").value, "");
    history.pushState(vertex.name, "");
    byId("query").value = vertex.name;
    show(vertex);
    isInCard ? byId("found").focus({preventScroll: true}) : uncover(target);
});
onpopstate = ({state}) => search(byId("query").value = state ?? "");

function mark(figure, tag, attributes, isChosen) {
    const svg = document.querySelector(`#${figure} svg`);
    if (svg) draw(svg, tag, {...attributes, class: isChosen ? "mark chosen" : "mark"});
}

function markDots({places}, isChosen) {
    for (const at of places.length > 1 ? [1, 3] : [])
        mark("embedding", "circle", {cx: places[at], cy: places[at + 1], r: isChosen ? 9 : 6}, isChosen);
}

function say(...words) {
    byId("close").hidden = false;
    return byId("found").appendChild(element("p", ...words));
}

function clear() {
    document.querySelectorAll(".mark").forEach(shape => shape.remove());
    byId("found").replaceChildren();
    byId("close").hidden = true;
    byId("search").scrollTop = 0;
}

function drawTrack(stays) {
    say("Its position by period, with the top of the chain above. The band reaches two standard errors each way.");
    const [width, height, left] = [Math.min(byId("found").clientWidth, 560), 130, 44];
    const low = Math.min(0, ...stays.map(([, , at, error]) => at - 2 * error));
    const high = Math.max(0, ...stays.map(([, , at, error]) => at + 2 * error));
    const x = period => left + (width - left - 36) * period / (data.periods.length - 1);
    const y = position => 8 + (height - 34) * (position - low) / (high - low || 1);
    const line = errors => stays.map(([period, , at, error]) => [x(period), y(at + errors * error)]);
    const svg = draw(byId("found"), "svg",
        {id: "track", width, height, role: "img", "aria-label": "Its position by period"});
    draw(svg, "polygon", {points: [...line(-2), ...line(2).reverse()].join(" ")});
    draw(svg, "line", {x1: left, x2: width, y1: y(0), y2: y(0)});
    draw(svg, "polyline", {points: line(0).join(" ")});
    for (const [cx, cy] of line(0)) draw(svg, "circle", {cx, cy, r: 2.5});
    for (const at of [low, high]) draw(svg, "text", {x: 0, y: y(at) + 4}).textContent = at.toFixed(2);
    const room = 12 + 7 * Math.max(...data.periods.map(name => name.length));
    const every = Math.ceil(room / (x(1) - x(0)));
    data.periods.forEach((name, period) => {
        if (period % every === 0)
            draw(svg, "text", {x: x(period), y: height - 4, "text-anchor": "middle"}).textContent = name;
    });
}

function offerChance(vertex) {
    const answer = Object.assign(element("output"), {id: "chance"});
    const oninput = ({target: {value}}) => {
        const other = matching(value).find(match => match.vertex !== vertex && !match.isNear)?.vertex;
        if (!other) return answer.replaceChildren(value.trim() && "No such vertex.");
        if (!other.rank) return answer.replaceChildren(`No path joins it to ${other.label}.`);
        const chance = 100 / (1 + Math.exp(data.scale * (vertex.position - other.position)));
        answer.replaceChildren(element("b", `${chance.toFixed(0)}%`), ` that it beats ${other.label}.`);
    };
    const rival = Object.assign(element("input"), {id: "rival", type: "search", autocomplete: "off", oninput});
    say(element("label", "Its chance against ", rival), " ", answer);
}

function listEdges(vertex, words, [count, ...ends], isOut) {
    const line = say();
    const fill = shown => {
        const items = [];
        for (let at = 0; at < Math.min(2 * shown, ends.length); at += 2) {
            const other = vertexOf.get(ends[at]);
            if (vertex.places.length && other.places.length) {
                const [cx, cy] = (isOut ? [other, vertex] : [vertex, other]).map(end => end.places[0]);
                mark("adjacency", "circle", {cx, cy, r: 5});
                markDots(other, false);
            }
            items.push(element("span", link(other), ` (${amount(ends[at + 1])})`));
        }
        const more = button("Show more", () => { fill(5 * shown); line.querySelectorAll("button")[shown].focus(); });
        if (!items.length) return line.replaceChildren(`${words}vertices that this page does not hold: ${number(count)}.`);
        line.replaceChildren(words, ...joined(items),
            items.length < count ? `: ${items.length} of ${number(count)} edges. ` : ".",
            2 * shown < ends.length ? more : items.length < count ? "The page holds no more." : "");
    };
    fill(4);
}

function show(vertex) {
    const [own] = vertex.places;
    clear();
    say(element("b", vertex.name), vertex.full && ` (${vertex.full})`,
        vertex.cluster < 0 ? " is in no cluster" : ` is in cluster ${vertex.cluster}`,
        vertex.position !== null ? `, at position ${standing(vertex)}` :
        vertex.places.length > 1 ? ", in a small component that cannot be ranked with the rest" : "",
        data.contests ? `. Wins ${amount(vertex.outflow)}, losses ${amount(vertex.inflow)}.` :
            `. Outflow ${amount(vertex.outflow)}, inflow ${amount(vertex.inflow)}.`,
        vertex.rank ? ` It ranks ${number(vertex.rank)}, in a range of ${number(vertex.low)}–${number(vertex.high)}.` : "");
    markDots(vertex, true);
    if (own) mark("adjacency", "path", {d: `M0 ${own}H999M${own} 0V999`});
    if (data.contests && vertex.rank && data.scale !== null) offerChance(vertex);
    if (vertex.out[0]) listEdges(vertex, data.contests ? "Most wins over " : "Heaviest edges to ", vertex.out, true);
    if (vertex.into[0]) listEdges(vertex, data.contests ? "Most losses to " : "Heaviest edges from ", vertex.into, false);
    const stays = vertex.history.filter(([, cluster], i, all) => cluster !== all[i - 1]?.[1])
        .map(([period, cluster]) => `${cluster} from ${data.periods[period]}`);
    if (stays.length) say("Its cluster by period: ", ...joined(stays), ".");
    const placed = vertex.history.filter(stay => stay.length > 2);
    if (placed.length > 1) drawTrack(placed);
}

function search(words) {
    const matches = matching(words), [best] = matches;
    const offer = (title, some) => some.length && say(title, ...joined(some.slice(0, 6).map(({vertex}) => link(vertex))));
    clear();
    if (!words.trim()) return;
    if (!best || best.isNear) {
        say("No such vertex. ", byId("left-out").textContent);
        return offer("Near matches: ", matches);
    }
    show(best.vertex);
    if (!best.isExact) byId("found").prepend(element("p", "No exact match, so this is the closest. ",
        byId("left-out").textContent));
    offer("Also matching: ", matches.slice(1));
}

byId("search").hidden = false;
byId("query").oninput = ({target}) => search(target.value);

byId("close").onclick = () => search(byId("query").value = "");
document.addEventListener("keydown", ({key}) => key === "Escape" && byId("close").click());

// The card sticks to the top, and must not cover what has the focus or what the contents lead to.
function uncover(target) {
    const covered = byId("search").getBoundingClientRect().bottom + 8 - target.getBoundingClientRect().top;
    if (covered > 0 && !byId("search").contains(target) && target.matches(":focus-visible, :target")) scrollBy(0, -covered);
}
document.addEventListener("focusin", ({target}) => uncover(target));
onhashchange = () => document.querySelector(":target") && uncover(document.querySelector(":target"));

document.onpointerover = ({target, clientX, clientY}) => {
    const name = target.closest(".dot")?.querySelector("title").textContent, tip = byId("tip");
    tip.hidden = !name;
    tip.textContent = name;
    tip.style.left = Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
    tip.style.top = clientY + 12 + "px";
};
)js";

} // namespace program
