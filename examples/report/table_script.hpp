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
    const more = button("Show more", () => { count *= 4; fill(); });
    const fill = () => {
        const isSplit = fromBothEnds && count < items.length;
        const rows = rowsOf(isSplit ? [...items.slice(0, count / 2), ...items.slice(-count / 2)] : items.slice(0, count));
        if (isSplit) rows[count / 2].className = "after-gap";
        table.tBodies[0].replaceChildren(...rows);
        tally.textContent = `${number(rows.length)} of ${number(items.length)} shown. `;
        more.parentNode.hidden = count >= items.length;
    };
    heads.forEach((head, column) => head.textContent && head.replaceChildren(button(head.textContent, () => {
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
        rowsOf: shown => shown.map(vertex => row([link(vertex), number(vertex.position), number(vertex.degree)]))});
}

function rankingRows(shown) {
    const low = shown.reduce((least, {position, error}) => Math.min(least, position - 2 * error), 0);
    const high = shown.reduce((most, {position, error}) => Math.max(most, position + 2 * error), 1e-9);
    return shown.map(vertex => {
        const at = errors => `${2 + 96 * (vertex.position + errors * vertex.error - low) / (high - low)}%`;
        const made = row([number(vertex.rank), link(vertex), `${number(vertex.low)}–${number(vertex.high)}`,
            `${vertex.position.toFixed(2)} ± ${vertex.error.toFixed(2)}`, number(vertex.edges), ""]);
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
    const save = button("Save as SVG", () => {
        const svg = figure.querySelector("svg").cloneNode(true);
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
