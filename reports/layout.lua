-- A div of class "equation" holds a sentence, its display maths and any conclusion, which stay together.
function Div(div)
  if not div.classes:includes("equation") then
    return nil
  end
  local lead, maths, conclusion = div.content[1], div.content[2], div.content[3]
  local number = "(" .. div.attributes.number .. ")"
  if FORMAT == "typst" then
    local function raw(text) return pandoc.RawBlock("typst", text) end
    return { raw('#equation("' .. number .. '")['), lead, raw("]["), maths, raw("]["), conclusion or raw(""), raw("]") }
  elseif FORMAT == "docx" then
    -- LibreOffice prints Word's alignment marks as errors.
    local unaligned = maths.content[1].text:gsub("&", ""):gsub("{aligned}", "{gathered}")
    maths.content[1].text = unaligned .. "\\text{\u{2003}\u{2003}" .. number .. "}"
    return { lead, maths, conclusion }
  end
  return { lead, pandoc.Div({ maths, pandoc.Para(number) }, { class = "equation" }), conclusion }
end

-- The contents link to these. A heading's own words may be a user's, or repeat.
local headings = 0
function Header(heading)
  headings = headings + 1
  heading.identifier = "section-" .. headings
  return heading
end

-- A short sentence stays with the figure or the equation that it leads to.
local function keep_together(blocks)
  for index = 1, FORMAT == "typst" and #blocks - 1 or 0 do
    local this, following = blocks[index], blocks[index + 1]
    if this.t == "Para" and #pandoc.utils.stringify(this) < 250 and (following.t == "Figure" or following.t == "Div") then
      blocks[index] = pandoc.Plain({ pandoc.RawInline("typst", "#block(sticky: true)[") } .. this.content .. { pandoc.RawInline("typst", "]") })
    end
  end
  return blocks
end

-- In a column of numbers, a hyphen is too easily missed.
local function with_minus_signs(grid)
  local function signed(word) return pandoc.Str((word.text:gsub("^%-(%d)", "\u{2212}%1"))) end
  for _, row in ipairs(grid.bodies[1] and grid.bodies[1].body or {}) do
    for column, cell in ipairs(row.cells) do
      if grid.colspecs[column][1] == "AlignRight" then
        cell.contents = cell.contents:walk({ Str = signed })
      end
    end
  end
  return grid
end

-- On a narrow screen the table scrolls, while its caption and the page stay still.
local function in_a_scrolling_box(grid)
  local caption = pandoc.Div(grid.caption.long, { class = "caption" })
  grid.caption.long = {}
  for _, row in ipairs(grid.bodies[1] and grid.bodies[1].body or {}) do
    for column, cell in ipairs(row.cells) do
      local length = pandoc.layout.real_length(pandoc.utils.stringify(cell.contents))
      local is_text = grid.colspecs[column][1] == "AlignLeft"
      if length > (column == 1 and 20 or 30) then
        cell.classes = { "long" }
      elseif is_text and column > 1 and length > 12 then
        cell.classes = { "wraps" }
      end
    end
  end
  return pandoc.Div({ caption, pandoc.Div({ grid }, { class = "scroll", tabindex = "0" }) }, { class = "table" })
end

-- Word gives all columns one width unless told otherwise.
function Table(grid)
  if FORMAT == "typst" then
    return with_minus_signs(grid)
  elseif FORMAT ~= "docx" then
    return in_a_scrolling_box(with_minus_signs(grid))
  end
  local widths, total = {}, 0
  for column in ipairs(grid.colspecs) do
    widths[column] = 9
    for word in pandoc.utils.stringify(grid.head.rows[1].cells[column].contents):gmatch("%a+") do
      widths[column] = math.max(widths[column], math.min(#word + 2, 14))
    end
    for _, row in ipairs(grid.bodies[1].body) do
      local length = pandoc.layout.real_length(pandoc.utils.stringify(row.cells[column].contents))
      widths[column] = math.max(widths[column], math.min(length, 50))
    end
    total = total + widths[column] + 3
  end
  for column, spec in ipairs(grid.colspecs) do
    grid.colspecs[column] = { spec[1], (widths[column] + 3) / math.max(total, 60) }
  end
  return grid
end

-- Pandoc escapes some of Typst's signs only at the start of a line, but a cell or a caption starts one too.
local function escaped(word)
  if FORMAT == "typst" then
    return pandoc.RawInline("typst", (word.text:gsub("[!-/:-@[-`{-~]", "\\%0")))
  end
end

return { { Blocks = keep_together }, { Div = Div, Header = Header, Table = Table }, { Str = escaped } }
