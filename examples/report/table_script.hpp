#pragma once

namespace program {

/// Tables that sort and grow, and pictures that can be saved. It follows the card's script.
inline constexpr const char* table_script = R"js(
for (const name of document.querySelectorAll("[data-vertex]")) {
    const vertex = vertexOf.get(Number(name.dataset.vertex));
    if (vertex) name.replaceChildren(link(vertex));
}

const collator = new Intl.Collator("en", {numeric: true});
// Numbers by value, words by the alphabet, and empty cells last.
const compare = (a, b, sign) => a === null || b === null ? (a === null) - (b === null) :
    sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));

// Shows the first `count` items, or as many from both ends, with buttons to sort them and to show more.
function enliven(table, items, {count, key, rowsOf, fromBothEnds}) {
    const heads = [...table.tHead.rows[0].cells];
    const tally = element("span");
    // The focus moves to the first new row, so that the reader goes on from there.
    const more = button("Show more", () => {
        const firstNew = fromBothEnds ? count / 2 : count;
        count *= 4;
        fill();
        table.tBodies[0].rows[firstNew].querySelector("button")?.focus();
    });
    const fill = () => {
        const isSplit = fromBothEnds && count < items.length;
        const rows = rowsOf(isSplit ? [...items.slice(0, count / 2), ...items.slice(-count / 2)] : items.slice(0, count));
        if (isSplit) rows[count / 2].className = "after-gap";
        table.tBodies[0].replaceChildren(...rows);
        tally.textContent = `${number(rows.length)} of ${number(items.length)} shown. `;
        more.parentNode.hidden = count >= items.length;
    };
    heads.forEach((head, column) => !head.querySelector("svg") && head.replaceChildren(button(head.textContent, () => {
        const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
        heads.forEach(other => other.removeAttribute("aria-sort"));
        head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        items.sort((a, b) => compare(key(a, column), key(b, column), sign));
        fill();
    })));
    table.after(element("p", tally, more));
    fill();
}

const row = cells => element("tr", ...cells.map(cell => element("td", cell)));

for (const table of document.querySelectorAll(".sortable")) {
    const rows = [...table.tBodies[0].rows];
    const key = ({cells}, column) => {
        const {dataset, textContent} = cells[column];
        const value = Number(dataset.value ?? textContent.replace(/[,%<]/g, ""));
        return !textContent ? null : isNaN(value) ? textContent : value;
    };
    enliven(table, rows, {count: rows.filter(each => !each.hidden).length, key,
        rowsOf: shown => shown.map(each => Object.assign(each, {hidden: false}))});
}

for (const table of document.querySelectorAll(".members")) {
    const members = vertices.filter(vertex => vertex.cluster === Number(table.dataset.cluster));
    enliven(table, members.sort((a, b) => b.degree - a.degree), {
        count: table.tBodies[0].rows.length,
        key: (vertex, column) => [vertex.label, vertex.position, vertex.degree][column],
        rowsOf: shown => shown.map(vertex => row([link(vertex), vertex.position?.toFixed(2) ?? "", amount(vertex.degree)]))});
}

function rankingRows(shown) {
    const low = shown.reduce((least, {position, error}) => Math.min(least, position - 2 * error), 0);
    const high = shown.reduce((most, {position, error}) => Math.max(most, position + 2 * error), 1e-9);
    const place = position => `${2 + 96 * (position - low) / (high - low)}%`;
    const axis = document.querySelector("#ranking .axis"), least = 0.15 * (high - low);
    const step = [1, 2, 5, 10].map(each => each * 10 ** Math.floor(Math.log10(least))).find(each => each >= least);
    axis.replaceChildren();
    for (let tick = Math.ceil(low / step); tick * step <= high; ++tick) {
        const x = place(tick * step);
        draw(axis, "line", {x1: x, x2: x, y1: 16, y2: 22});
        draw(axis, "text", {x, y: 12}).textContent = amount(tick * step + 0);
    }
    return shown.map(vertex => {
        const at = errors => place(vertex.position + errors * vertex.error);
        const made = row([number(vertex.rank), link(vertex), `${number(vertex.low)}–${number(vertex.high)}`,
            standing(vertex), number(vertex.edges), ""]);
        const bar = draw(made.lastChild, "svg", {class: "bar", role: "img", "aria-label": "Two standard errors each way"});
        draw(bar, "circle", {cx: at(0), cy: "50%", r: 3.5, fill: data.colours[vertex.cluster]});
        draw(bar, "line", {x1: at(-2), x2: at(2), y1: "50%", y2: "50%"});
        for (const x of [at(-2), at(2)]) draw(bar, "line", {x1: x, x2: x, y1: "15%", y2: "85%"});
        return made;
    });
}

if (byId("ranking")) {
    enliven(byId("ranking"), vertices.filter(vertex => vertex.rank).sort((a, b) => a.rank - b.rank), {
        count: byId("ranking").tBodies[0].rows.length, rowsOf: rankingRows, fromBothEnds: true,
        key: (vertex, column) => [vertex.rank, vertex.label, vertex.low, vertex.position, vertex.edges][column]});
}

for (const figure of document.querySelectorAll(".figure")) {
    const save = button(figure.dataset.offer, () => {
        const all = [...figure.children];
        const svg = (all.find(each => each.getClientRects().length) ?? all[0]).cloneNode(true);
        svg.querySelectorAll(".mark").forEach(shape => shape.remove());
        const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], {type: "image/svg+xml"}));
        Object.assign(element("a"), {href, download: `${figure.id.replace("-figure", "")}.svg`}).click();
    });
    figure.after(Object.assign(element("p", save), {className: "save"}));
}

// Whatever is wider than the screen says so.
const wideParts = new ResizeObserver(entries => entries.forEach(({target}) =>
    target.classList.toggle("scrolls", target.scrollWidth > target.clientWidth + 1)));
document.querySelectorAll(".wide").forEach(part => wideParts.observe(part));
)js";

} // namespace program
