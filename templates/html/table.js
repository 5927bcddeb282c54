// Sorts and searches the table. A cell's data-rank is its place in the order, so no figure is parsed.
{
  const table = document.getElementById("table");
  const rows = [...table.tBodies[0].rows];
  const headings = [...table.tHead.rows[0].cells];
  const alphabet = new Intl.Collator(undefined, { numeric: true });
  // So that "lodz" finds "Łódź" from any keyboard.
  const plain = (text) =>
    text.toLowerCase().normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "").replaceAll("ł", "l");

  function compare(a, b) {
    if (!a.dataset.rank) return alphabet.compare(a.textContent, b.textContent);
    return a.dataset.rank - b.dataset.rank;
  }

  headings.forEach((heading, column) => {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => {
      const now = heading.getAttribute("aria-sort");
      const rising = now ? now === "descending" : column === 0;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
      const order = (a, b) => (rising ? 1 : -1) * compare(a.cells[column], b.cells[column]);
      for (const row of [...rows].sort(order)) table.tBodies[0].append(row);
    };
  });

  const texts = rows.map((row) => plain(row.cells[0].textContent));
  document.getElementById("search").oninput = ({ target }) => {
    const words = plain(target.value).split(/\s+/);
    rows.forEach((row, i) => (row.hidden = !words.every((word) => texts[i].includes(word))));
    const shown = rows.filter((row) => !row.hidden).length;
    document.getElementById("found").textContent =
      shown < rows.length ? `Showing ${shown} of ${rows.length}` : "";
  };
}
