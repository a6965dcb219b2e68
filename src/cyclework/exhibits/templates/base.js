// The contents stand open beside a wide page, and fold into a bar above a narrow one.
const contents = document.getElementById("contents");
const wide = matchMedia("(min-width: 60rem)");
const fitContents = () => (contents.open = wide.matches);
wide.addEventListener("change", fitContents);
contents.querySelector("ul").addEventListener("click", fitContents);
fitContents();

const entries = [...contents.querySelectorAll('a[href^="#"]')];
addEventListener("scroll", () => {
  const top = entry => document.getElementById(entry.hash.slice(1)).getBoundingClientRect().top;
  const current = entries.findLast(entry => top(entry) < innerHeight / 3);
  for (const entry of entries) entry.ariaCurrent = entry === current ? "location" : null;
}, { passive: true });

// A link to a folded part unfolds it.
function unfoldTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  target?.scrollIntoView();
}
addEventListener("hashchange", unfoldTarget);
unfoldTarget();

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("main details:not([open])")];
  for (const fold of folded) fold.open = true;
});
addEventListener("afterprint", () => folded.forEach(fold => (fold.open = false)));
