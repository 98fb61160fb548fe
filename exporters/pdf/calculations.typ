// The calculations as a document. Every string of data.json is shown as it is, never evaluated.
#let data = json("data.json")
#let soft = rgb("#5a6675")
#let alarm = rgb("#b9261a")
#let rule = 0.4pt + rgb("#c9cdd2")

#set document(title: "Structural calculations: " + data.title, date: none)
#set text(size: 10pt, lang: "en")
#set sub(typographic: false, size: 0.72em)
#set page(paper: "a4", margin: (x: 20mm, y: 22mm), footer: context text(size: 8pt, fill: soft)[
  #data.title #h(1fr) #data.program #h(1.5em) #counter(page).display("1 / 1", both: true)
])
#set table(stroke: (x, y) => (bottom: rule), inset: (x: 4pt, y: 3.5pt))
#show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)

// The font sets a combining macron through the letter's ascender.
#let macron = "\u{304}"
#let barred(base) = if macron in base { overline(offset: -0.85em, base.replace(macron, "")) } else { base }
#let runs(parts) = for (base, low) in parts { barred(base); if low != "" { sub(low) } }
#let causes(found) = list(..found.map(cause => [*#cause.title*#linebreak()#cause.description]))

#let schedule(title, columns, headings, rows, numbers: ()) = if rows.len() > 0 {
  heading(title)
  set text(size: 8.5pt)
  table(
    columns: columns,
    align: (x, y) => if x in numbers { right } else { left },
    table.header(..headings.map(strong)),
    ..rows.flatten().map(cell => if cell == "fail" { text(fill: alarm, weight: "bold", cell) } else { cell }),
  )
}

#let sheet(check) = {
  block(sticky: true, above: 1.3em, below: 0.6em)[
    *#check.title* #h(0.5em) #text(fill: soft, size: 9pt, check.case) #h(1fr)
    #if check.fails { text(fill: alarm)[*#check.ratio > 1*] } else [*#check.ratio ≤ 1*]
  ]
  set text(size: 9pt)
  if check.given.len() > 0 {
    block(fill: rgb("#f1f3f6"), inset: 5pt, width: 100%, below: 0.3em, sticky: true,
      check.given.map(line => box[#runs(line.symbol) = #line.result]).join([#h(1.2em, weak: true)#sym.zws]))
  }
  table(columns: (19mm, 1fr, auto, auto), align: (left, left, right, right), ..check.lines.map(line => (
    runs(line.symbol),
    {
      runs(line.method)
      if line.formula.len() > 0 [\= #runs(line.formula)]
      if line.numbers != "" { text(fill: soft)[ #box[\= #line.numbers]] }
    },
    strong(line.result),
    text(fill: soft, size: 8pt, line.clause),
  )).flatten())
}

#text(size: 12pt, fill: soft)[Structural calculations]
#block(above: 0.9em, text(size: 20pt, weight: "bold", data.title))

#block(stroke: (left: 3pt + if data.failures.len() > 0 { alarm } else { soft }), inset: 8pt)[
  #text(size: 15pt, weight: "bold", data.verdict) \
  #data.headline #data.basis
]
#align(center)[
  #image("model.png", width: 150mm, height: 95mm, fit: "contain")
  #set text(size: 8.5pt)
  #data.legend.map(((label, colour)) => [#box(fill: rgb(colour), width: 12pt, height: 6pt) #label]).join(h(1.2em))
]

#v(1em)
#data.responsibility
#table(columns: (auto, 2fr, 1fr, 2fr), inset: (x: 4pt, top: 14pt, bottom: 4pt),
  [], [Name], [Date], [Signature], [Designed by], [], [], [], [Checked by], [], [], [])
#outline(depth: 1)
#pagebreak()

= What fails
#if data.failures.len() > 0 { causes(data.failures) } else [No check fails.]

= What was not checked
#if data.unverified.len() > 0 { causes(data.unverified) } else [No load-bearing element is unverified.]

#data.outside

#if data.warnings.len() > 0 [
  = Warnings
  #causes(data.warnings)
]

= What was assumed
#if data.assumptions.len() > 0 { list(..data.assumptions) } else [Nothing.]

#text(size: 8pt, fill: soft, data.unconfirmed)

#schedule(
  "Load cases", (auto, auto, auto, 1fr), ([Case], [Action], [Total x, y, z (kN)], [From]), data.cases, numbers: (2,),
)
#schedule(
  "Members",
  (1fr, 35mm, 29mm, 39mm, 10mm, 16mm),
  ([Name], [GlobalId], [Section], [Governing check], [Ratio], [Status]),
  data.members.map(((name, id, ..rest)) => (name, text(font: "DejaVu Sans Mono", size: 6.8pt, id), ..rest)),
  numbers: (4,),
)
#schedule(
  "Joints",
  (1fr, 31mm, 1fr, 30mm, 10mm, 17mm),
  ([Members], [At (m)], [Joint], [Governing check], [Ratio], [Status]),
  data.joints,
  numbers: (4,),
)

#if data.worked.len() > 0 [
  #pagebreak()
  = Calculation sheets
  Each check is shown in its governing combination and at its governing place.
  #if not data.complete [
    These are the sheets of the worst member of each role, section and grade, of the worst joint of each kind, and of
    the worst failures. The HTML report has the sheets of all.
  ]
  #for item in data.worked {
    block(sticky: true, above: 2.4em, width: 100%, stroke: (bottom: 0.8pt), inset: (bottom: 4pt),
      grid(columns: (1fr, auto), align: bottom, heading(level: 2, item.name), text(size: 12pt, strong(item.verdict))))
    block(sticky: true, text(size: 9pt, item.facts.map(((name, value)) => [#text(fill: soft, name) #value]).join([; ])))
    if item.reason != none { emph(item.reason) }
    for check in item.sheets { sheet(check) }
  }
]

#schedule(
  "Combinations",
  (22mm, 20mm, 1fr, auto, auto),
  ([Name], [Limit state], [Factors], [α#sub[cr]], [Order]),
  data.combinations,
  numbers: (3, 4),
)
