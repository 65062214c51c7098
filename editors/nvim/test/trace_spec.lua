-- The trace split.
local t = require('harness')

require('temper').setup()

-- Its one shortest trace lights A, then only B, then goes back.
local LAMPS = [[
abstract sig Lamp {}
one sig A, B extends Lamp {}
var sig Lit in Lamp {}
fact { no Lit and after Lit = A }
fact { always (Lit = A implies Lit' = B) and always (Lit = B implies Lit' = A) }
run Blink {}]]

local function open_trace(name, text, command)
  local model = t.create(name, text)
  t.lenses(command, 'Show ')
  t.go_to(command)
  vim.cmd('Temper trace')
  return t.split('trace'), model
end

t.test('stepping, round the loop and back', function()
  local trace = open_trace('lamps.als', LAMPS, 'run Blink')
  t.shows(trace, '[state 0] → state 1 → state 2 → back to state 1', 'Lit is empty')
  t.type('hl')
  t.shows(trace, '[state 1]', '  Lit\n    + A\n\n')
  t.type('<Right>')
  t.shows(trace, '[state 2]', '  Lit\n    + B\n    - A\n')
  t.equal(t.marks('+ B', 'temper')[1][4].hl_group, 'TemperAdded')
  t.equal(t.marks('- A', 'temper')[1][4].hl_group, 'TemperRemoved')
  t.type('l')
  t.shows(trace, '[state 1]', '  Lit\n    + A\n    - B\n')
  t.type('h')
  t.shows(trace, '[state 2]')
  t.type('2h')
  t.shows(trace, '[state 0]')
  t.type('a')
  t.shows(trace, 'the loop starts here', 'for ever')
end)

t.test('a trace with no loop stops at its end', function()
  t.tunnel()
  t.lenses('check NoCollision', 'Show counterexample')
  t.go_to('G (a in')
  vim.cmd('Temper trace')
  local trace = t.split('trace')
  t.type('9l')
  t.shows(trace, '[State2] (the trace ends)', 'a = Train', '+ Tunnel->Train', 'follower = {')
end)

t.test('expressions are evaluated in each state', function()
  local trace = open_trace('lamps.als', LAMPS, 'run Blink')
  vim.cmd('Temper eval some l: Lamp | l in Lit')
  t.shows(trace, 'some l: Lamp | l in Lit\n      false')
  t.type('l')
  t.shows(trace, 'evaluated in state 1', 'some l: Lamp | l in Lit\n      true')
  t.type('=Lamp - Lit<CR>')
  t.shows(trace, 'Lamp - Lit\n      B\n')
  vim.cmd('Temper eval Missing')
  t.notified('Missing')
  vim.cmd('Temper eval')
  t.equal(t.text():find('evaluated'), nil)
end)

local SIZES = { 'A = {A0}', 'A = {A0, A1}' }

-- The solver may find either size first.
local function other_size()
  return t.text():find(SIZES[1], 1, true) and 2 or 1
end

t.test('next instance, until there is none', function()
  local trace = open_trace('few.als', 'sig A {}\nrun Few { some A } for 2', 'run Few')
  local other = other_size()
  t.type('i')
  t.shows(trace, SIZES[other])
  vim.cmd('Temper eval #A')
  t.shows(trace, '#A\n      ' .. other)
  vim.cmd('Temper next')
  t.notified('no ')
  t.shows(trace, SIZES[other])
end)

t.test('previous and next go through those seen, and # counts them all', function()
  local trace = open_trace('few.als', 'sig A {}\nfun twice: A -> A { A -> A }\nrun Few { some A } for 2', 'run Few')
  local other = other_size()
  t.shows(trace, 'functions\n  twice = {A0->A0')
  t.equal(t.text():find('step'), nil)
  t.type('p')
  t.notified('first instance')
  t.type('n')
  t.shows(trace, '2 of 2 seen', SIZES[other])
  t.type('p')
  t.shows(trace, '1 of 2 seen', SIZES[3 - other])
  t.type('n#')
  t.shows(trace, '2 of 2 seen; 2 instances in all', SIZES[other])
end)

local DOOR = [[
one sig Door {}
var sig Open, Locked in Door {}
pred push { no Open + Locked and Open' = Door and no Locked' }
pred lock { no Open + Locked and Locked' = Door and no Open' }
pred reset { some Open + Locked and no Open' + Locked' }
fact { always (push or lock or reset) }
]]

t.test('the chosen event is taken', function()
  local trace = open_trace('door.als', DOOR .. 'run Go { no Open + Locked }', 'run Go')
  t.shows(trace, 'e event')
  for _, event in ipairs({ 'lock', 'push' }) do
    vim.ui.select = function(events, _, choose)
      table.sort(events)
      t.equal(events, { 'lock', 'push' })
      choose(event)
    end
    t.type('e')
    t.shows(trace, 'state 1, after ' .. event)
    t.type('h')
  end
end)

t.test('another first state', function()
  local trace = open_trace('door.als', DOOR .. 'run Go { no Locked }', 'run Go')
  local was_closed = t.text():find('Open is empty') ~= nil
  t.type('f')
  t.shows(trace, '2 of 2 seen', '[state 0]', was_closed and 'Open\n      Door' or 'Open is empty')
end)

t.test('an instance becomes a test in the model', function()
  local _, model = open_trace('lamps.als', LAMPS, 'run Blink')
  t.type('T')
  t.notified('added')
  t.shows(model, LAMPS, 'expect 1')
  t.eventually(function()
    local commands = require('temper.status').commands(model)
    t.equal({ #commands, commands[2].outcome }, { 2, 'sat' })
  end)
end)

t.test('next configuration and next step', function()
  local trace = open_trace('free.als', 'some sig A {}\nvar sig On in A {}\nrun Free { no On } for 2', 'run Free')
  local other = other_size()
  t.type('s')
  t.shows(trace, '[state 1]', '+ A', SIZES[3 - other])
  t.type('c')
  t.shows(trace, '[state 0]', SIZES[other])
end)

t.test('an ordering is stepped through, but has no current state to evaluate in', function()
  local text = [[
open util/ordering[State]
sig State {}
one sig Lamp { on: set State }
fact { all s: State - last | s.next in Lamp.on iff s not in Lamp.on }
run Late { Lamp.on = last } for 2]]
  local trace = open_trace('ordered.als', text, 'run Late')
  t.type('l')
  vim.cmd('Temper eval Lamp.on')
  t.shows(trace, '[State1]', '+ Lamp', 'evaluated\n  Lamp.on\n      State1')
end)

t.test('the split follows the verdict', function()
  local trace, model = open_trace('grow.als', 'sig A {}\nrun Few { #A = 1 }', 'run Few')
  vim.api.nvim_buf_set_lines(model, 1, 2, false, { 'run Few { #A = 5 }' })
  t.shows(trace, 'Out of date. Now: no instance', 'A = {A0}')
  vim.api.nvim_buf_set_lines(model, 1, 2, false, { 'run Few { #A = 2 }' })
  t.shows(trace, 'A = {A0, A1}')
  t.equal(t.text():find('Out of date'), nil)
  vim.cmd('bwipeout! ' .. model)
  t.shows(trace, 'Out of date')
  t.type('i')
  t.notified('not attached')
end)

t.test("a model's text and name stay text", function()
  local text = 'one sig A { says: String }\nrun Odd { A.says = "vim: set tabstop=3: | %s <CR>\\nend" }'
  local trace = open_trace('a b|%#$x.als', text, 'run Odd')
  t.shows(trace, 'vim: set tabstop=3: | %s <CR>')
  vim.cmd('doautocmd BufEnter')
  t.equal({ vim.bo.tabstop, vim.bo.modeline }, { 8, false })
end)
