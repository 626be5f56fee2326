// The colours of the pages, and text in the styles that runs.py names.
#let ink = rgb("#1d2b36")
#let blue = rgb("#0b5f8f")
#let deep = rgb("#10344b")
#let grey = rgb("#55636f")
#let rule = rgb("#dde3e8")
#let edge = rgb("#b8c2cc")
#let tint = rgb("#e8f3fa")

#let tags = (
  tag: ("#e9eef2", "#33424f"),
  caution: ("#fff0c9", "#5f4300"),
  good: ("#d9f0e7", "#07543d"),
  bad: ("#fbe0dd", "#8a1c12"),
)

#let run(piece) = {
  let (style, text: words) = piece
  if style in tags {
    let (back, front) = tags.at(style).map(rgb)
    box(fill: back, radius: 3pt, inset: (x: 3pt), outset: (y: 2pt), text(0.85em, front, weight: "bold", words))
  } else if style == "strong" {
    strong(words)
  } else if style == "break" {
    linebreak()
  } else if style == "blank" {
    box(width: 1fr, stroke: (bottom: (paint: grey, thickness: 0.6pt, dash: "dotted")), height: 0.9em)
  } else if style in ("why", "d-block") {
    block(above: 0.6em, text(0.88em, grey, weight: "regular", words.trim()))
  } else {
    words
  }
}

#let runs(pieces) = pieces.map(run).join()
