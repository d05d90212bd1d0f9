"use strict";
const bar = document.querySelector(".filters");
const claims = [...document.querySelectorAll(".claim")];

function show(status) {
  for (const button of bar.children) button.setAttribute("aria-pressed", button.value === status);
  for (const claim of claims) claim.hidden = status !== "" && claim.dataset.status !== status;
}

// A link to a claim must work even when the filter hides that claim.
function reveal(hash) {
  const claim = claims.find((each) => "#" + each.id === decoded(hash));
  if (claim?.hidden) {
    show("");
    claim.scrollIntoView();
  }
}

function decoded(hash) {
  try {
    return decodeURIComponent(hash);
  } catch {
    return hash;
  }
}

bar.hidden = false;
document.addEventListener("click", (event) => {
  const button = event.target.closest(".filters button");
  const link = event.target.closest("a");
  if (button) {
    show(button.getAttribute("aria-pressed") === "true" ? "" : button.value);
    if (bar.parentElement.getBoundingClientRect().top < 0) bar.parentElement.scrollIntoView();
  } else if (link) {
    reveal(link.hash);
  }
});
addEventListener("hashchange", () => reveal(location.hash));

// Paper cannot be unfolded, so everything is opened for printing.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
