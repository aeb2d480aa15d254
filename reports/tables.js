// Lets the reader of report.html sort and filter its tables. Without it, they are plain tables.
"use strict";

const LEAST_ROWS_TO_FILTER = 10;
const NUMBER = /^[-+]?\d[\d,]*(\.\d+)?/;
const alphabet = new Intl.Collator("en", { numeric: true });

/**
 * The figure in "1,234", "74.5%", "1.52 ±3%", "2=" or "binary (55.0%)"; else NaN.
 * @param {HTMLTableCellElement} cell
 * @returns {number}
 */
function figureOf(cell) {
    const text = cell.textContent;
    const figure = cell.align === "right" ? text : text.match(/ \((\d[^(]*)\)$/)?.[1];
    const digits = figure?.match(NUMBER)?.[0];
    return digits ? Number(digits.replaceAll(",", "")) : NaN;
}

/**
 * Ties keep the report's order. Cells with no figure, such as "crash", come last either way.
 * @param {HTMLTableRowElement[]} rows
 * @param {number} column
 * @param {number} direction 1 for ascending, -1 for descending
 * @returns {HTMLTableRowElement[]}
 */
function sorted(rows, column, direction) {
    const keys = rows.map((row) => ({
        row,
        text: row.cells[column].textContent,
        figure: column > 0 ? figureOf(row.cells[column]) : NaN,
    }));
    const numbers = keys.filter((key) => !Number.isNaN(key.figure));
    const words = keys.filter((key) => Number.isNaN(key.figure));
    numbers.sort((a, b) => direction * (a.figure - b.figure));
    words.sort((a, b) => direction * alphabet.compare(a.text, b.text));
    return [...numbers, ...words].map((key) => key.row);
}

/**
 * Makes each heading a button: ascending, then descending, then the report's order again.
 * @param {HTMLTableElement} table
 * @param {HTMLTableRowElement[]} rows
 * @returns {void}
 */
function addSorting(table, rows) {
    const headings = [...table.rows[0].cells];
    headings.forEach((heading, column) => {
        const button = document.createElement("button");
        button.append(...heading.childNodes);
        heading.append(button);
        button.addEventListener("click", () => {
            const was = heading.getAttribute("aria-sort");
            const direction = was === null ? 1 : was === "ascending" ? -1 : 0;
            headings.forEach((other) => other.removeAttribute("aria-sort"));
            if (direction) heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
            table.tBodies[0].prepend(...(direction ? sorted(rows, column, direction) : rows));
        });
    });
}

/**
 * A box that keeps the rows which hold every word typed in it, and says how many those are.
 * @param {HTMLTableRowElement[]} rows
 * @returns {HTMLElement}
 */
function filterFor(rows) {
    const filter = document.createElement("span");
    const input = document.createElement("input");
    const count = document.createElement("output");
    filter.className = "filter";
    filter.append(input, " ", count);
    input.type = "search";
    input.placeholder = input.ariaLabel = "Filter rows";
    input.addEventListener("input", () => {
        const words = input.value.toLowerCase().split(/\s+/);
        for (const row of rows) {
            const text = row.textContent.toLowerCase();
            row.hidden = !words.every((word) => text.includes(word));
        }
        const shown = rows.filter((row) => !row.hidden).length;
        count.value = input.value ? `${shown} of ${rows.length} rows` : "";
    });
    return filter;
}

for (const table of document.querySelectorAll("table")) {
    // heapmark marks each caption with the number of rows, such as means, that stay at the foot.
    const mark = table.previousElementSibling?.querySelector("[data-summary-rows]");
    const all = [...(table.tBodies[0]?.rows ?? [])];
    const rows = all.slice(0, all.length - Number(mark?.getAttribute("data-summary-rows") ?? 0));
    if (rows.length > 1) addSorting(table, rows);
    if (rows.length >= LEAST_ROWS_TO_FILTER) (mark ?? table).before(filterFor(rows));
}
