// A pandoc template: dollars mark its variables.
#let accent = rgb("#1f5f99")
#let title = [$title$]
#set document(title: title)
#set text(font: ("Libertinus Serif", "IPAexGothic"), size: 10pt, lang: "$lang$")
#set smartquote(enabled: false)
// Japanese fills its lines, and needs more room between them.
#set par(..if "$lang$" == "ja" { (leading: 0.75em, spacing: 1.1em) } else { (leading: 0.6em, spacing: 0.95em) })
// The Japanese font has no bold, so its outline is thickened.
#let emboldened(it) = {
  show regex("[\u{3000}-\u{9fff}\u{ff00}-\u{ffef}]+"): word => context text(stroke: 0.028em + text.fill, word)
  it
}
#show strong: emboldened
#show heading: emboldened
// The serif's own diamonds are so small that they pass for a degree sign.
#show regex("[◆◇]"): set text(font: "IPAexGothic", size: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 18.5mm, top: 22mm, bottom: 20mm),
  header: context if here().page() > 1 {
    set text(8pt, fill: luma(80))
    grid(columns: (1fr, auto), gutter: 1em, block(height: 1.2em, clip: true, inset: (top: 0.2em), title), block(inset: (top: 0.2em))[$reference$])
  },
  footer: context align(center, text(8pt)[#[$page.before$]#here().page()#[$page.between$]#counter(page).final().first()#[$page.after$]]),
)
#show heading: set text(fill: accent)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(11pt)

// The captions come with their numbers.
#set figure(numbering: none, gap: 0.7em)
#show figure: set block(above: 1.3em, below: 1.3em)
#show figure.caption: set text(9pt)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)
#show figure.caption.where(position: top): block.with(sticky: true)
#show figure.where(kind: table): it => block(above: 1.3em, below: 1.3em, layout(page => {
  block(width: 100%, breakable: measure(it.body, width: page.width).height > 110mm, it)
}))
#set table(
  inset: (x: 6pt, y: 3.3pt),
  stroke: (_, y) => if y == 0 { (top: 0.8pt) },
  fill: (_, y) => if y > 0 and calc.even(y) { luma(244) },
)
#set table.hline(stroke: 0.4pt)
#show table: set text(8.5pt)
#show table: block.with(stroke: (bottom: 0.8pt))

// An equation wider than the page is shrunk, not clipped.
#let equation(number, lead, maths, conclusion) = block(breakable: false, {
  lead
  grid(
    columns: (1fr, 12mm),
    align: (center + horizon, right + horizon),
    layout(room => {
      let width = measure(maths).width
      scale(calc.min(1, room.width / width) * 100%, reflow: true, box(width: width, maths))
    }),
    number,
  )
  conclusion
})

#v(1fr)
#text(13pt, fill: luma(80))[$subtitle$]
#block(above: 1em, below: 1.2em, text(24pt, weight: "bold", title))
#line(length: 100%, stroke: 1.2pt + accent)
#v(1fr)
#grid(
  columns: (30mm, 1fr), inset: (y: 9pt), stroke: (bottom: 0.4pt + luma(160)),
$for(facts)$
  text(fill: luma(80))[$it.label$], text(11pt)[$it.value$],
$endfor$
)
#v(1fr)
#pagebreak()

#show outline.entry.where(level: 1): it => block(above: 0.9em, strong(it))
#heading(outlined: false)[$toc-title$]
#columns(2, text(9pt, outline(title: none, depth: 2, indent: 1em)))
#pagebreak(weak: true)

$body$
