// The words around a plot that plots.py has drawn.
#import "style.typ": *

#let key(series) = box({
  box(baseline: 0.6mm, image(bytes(series.svg), format: "svg", width: 7mm, height: 3mm))
  h(3pt)
  series.text
})

#let side-labels(scale, height, side) = context {
  let widest = calc.max(0pt, ..scale.ticks.map(tick => measure(tick.text).width))
  let width = calc.min(widest + 1pt, 48mm)
  let room = if scale.named { height / scale.ticks.len() } else { 12pt }
  box(width: width, height: height, for tick in scale.ticks {
    let label = box(width: width, height: room, clip: scale.named, align(side + horizon, tick.text))
    place(dy: (1 - tick.at) * height - room / 2, label)
  })
}

#let bottom-labels(scale) = if scale.named {
  grid(columns: (1fr,) * scale.ticks.len(), align: center, ..scale.ticks.map(tick => text(0.9em, tick.text)))
} else {
  box(width: 100%, height: 0.8em, for tick in scale.ticks {
    place(dx: tick.at * 100% - 15mm, box(width: 30mm, align(center, tick.text)))
  })
}

#let side-title(scale, height) = if scale.title != "" {
  rotate(-90deg, reflow: true, box(width: height, align(center, scale.title)))
}

#let mark-label(order, mark) = {
  let label = box(fill: white.transparentize(20%), inset: 1.5pt, mark.text)
  if mark.axis == "y" and mark.at > 0.85 {
    place(top + right, dy: (1 - mark.at) * 100% + 1pt, label)
  } else if mark.axis == "y" {
    place(bottom + right, dy: -mark.at * 100% - 1pt, label)
  } else if mark.at > 0.5 {
    place(top + right, dx: (mark.at - 1) * 100% - 1pt, dy: 10pt * order, label)
  } else {
    place(top + left, dx: mark.at * 100% + 1pt, dy: 10pt * order, label)
  }
}

#let chart(drawn) = {
  let height = drawn.height_mm * 1mm
  block(below: 7pt, text(9pt, weight: "bold", drawn.title))
  set text(7pt)
  set par(leading: 0.45em, spacing: 6pt)
  if drawn.legend.len() > 0 { block(below: 7pt, drawn.legend.map(key).join(h(8pt, weak: true))) }
  let plot = box(width: 100%, height: height, stroke: (left: 0.5pt + edge, bottom: 0.5pt + edge), {
    place(image(bytes(drawn.svg), format: "svg", width: 100%, height: height, fit: "stretch", alt: drawn.title))
    for (order, mark) in drawn.marks.enumerate() { mark-label(order, mark) }
  })
  let twin = drawn.right != none
  grid(
    columns: (auto, auto, 1fr, auto, auto),
    gutter: 4pt,
    side-title(drawn.y, height), side-labels(drawn.y, height, right), plot,
    if twin { side-labels(drawn.right, height, left) }, if twin { side-title(drawn.right, height) },
    none, none, bottom-labels(drawn.x), none, none,
    none, none, align(center, drawn.x.title), none, none,
  )
  if drawn.caption != "" { block(above: 7pt, text(7.5pt, grey, drawn.caption)) }
}
