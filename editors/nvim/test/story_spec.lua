-- From opening a model to mending it, with the set-up that each version's user is told to write.
local t = require('harness')

if vim.lsp.enable then
  vim.lsp.enable('temper')
else
  require('temper').setup()
end

local function hover(text)
  t.go_to(text)
  vim.lsp.buf.hover()
  return t.eventually(function()
    local window = assert(vim.b.lsp_floating_preview, 'no hover window')
    local shown = t.text(vim.api.nvim_win_get_buf(window))
    vim.api.nvim_win_close(window, true)
    return (shown:gsub('%s+', ' '))
  end)
end

local function underline(diagnostic)
  local namespace = vim.diagnostic.get_namespace(diagnostic.namespace).user_data.underline_ns
  local row = diagnostic.lnum
  return vim.api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true })[1][4].hl_group
end

t.test('the tunnel: counterexamples, hover, and a fix that is never saved', function()
  t.tunnel()
  local safety = t.verdict('check NoCollision', 'counterexample with 3 states')
  t.contains(safety.message, 'a = Train', 'State0', 'inside += {Tunnel->Train', 'the trace ends at State2')
  t.contains(underline(safety), 'DiagnosticUnderline')
  t.contains(t.verdict('check NoStarvation', 'counterexample with 2 states').message, 'back to State0, for ever')

  t.go_to('check NoCollision')
  t.type('$F1r0')
  t.eventually(function()
    t.equal(underline(t.verdict('check NoCollision', 'counterexample with 3 states')), 'DiagnosticUnderlineError')
  end)

  t.contains(hover('G (a in'), 'NNF', 'F (a in Tunnel.inside and b in Tunnel.inside)', 'some s: first.*', 'inside.s')

  t.go_to('t not in Tunnel.inside.s')
  t.type('ono Tunnel.inside.s<Esc>')
  t.equal(t.verdict('check NoCollision', 'no counterexample').severity, vim.diagnostic.severity.HINT)
  t.equal(vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }), {})
  t.verdict('check NoStarvation', 'counterexample with 2 states')
  t.equal(vim.bo.modified, true)

  t.type('u')
  t.verdict('check NoCollision', 'counterexample with 3 states')
end)

t.test('virtual text leaves verdicts to the lenses', function()
  local function virtual_text(text)
    local diagnostic = t.verdict(text, '')
    local namespace, row = vim.diagnostic.get_namespace(diagnostic.namespace).user_data.virt_text_ns, diagnostic.lnum
    return vim.inspect(vim.api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true }))
  end
  vim.diagnostic.config({ virtual_text = { prefix = '>>' } })
  t.create('virtual.als', 'sig A {}\ncheck Empty { no A }')
  t.lenses('check Empty', 'counterexample')
  t.equal(virtual_text('check Empty'):find('counterexample'), nil)
  t.type('Gofact { some Missing }<Esc>')
  t.contains(virtual_text('Missing'), '>>', 'Missing')
end)

t.test('a vacuous pass is a warning, and says so on its line', function()
  t.create('vacuous.als', 'sig A {}\nfact { some A }\nfact { no A }\ncheck Empty { no A }')
  t.lenses('check Empty', 'vacuous')
  t.eventually(function()
    t.equal(underline(t.verdict('check Empty', 'no counterexample')), 'DiagnosticUnderlineWarn')
  end)
end)

t.test('a temporal pass is proved unasked, or shown to fail beyond its bound', function()
  t.create('grow.als', [[
sig A {}
var sig On in A {}
fact { no On and always (On in On' and lone On' - On) }
check Stays { always On in On' } for 3 but 2 steps
check Few { always #On < 3 } for 3 but 2 steps]])
  t.lenses('check Stays', 'any number of steps')
  t.lenses('check Few', 'fails beyond')
  t.go_to('check Few')
  vim.cmd('Temper trace')
  t.shows(t.split('trace'), 'state 3')
end)

t.test('an error has its exact place after wide characters', function()
  t.create('wide.als', 'sig A {}\nfact { /* 😀é */ some A }')
  t.lenses('sig A', 'instance')
  t.go_to('some A')
  t.type('wiMiss<Esc>')
  local _, column = t.find('MissA')
  local diagnostic = t.verdict('MissA', '')
  t.equal({ diagnostic.col, diagnostic.end_col, diagnostic.severity }, { column, column + 5, vim.diagnostic.severity.ERROR })
end)

local paper = "the paper's model: Safety, Liveness, hover, and the paper's fix"
if (vim.env.TEMPER_CORPUS or '') == '' then
  return t.skip(paper, 'TEMPER_CORPUS is not set')
end

t.test(paper, function()
  t.edit(vim.env.TEMPER_CORPUS .. '/paper/pifp.als')
  vim.bo.readonly = false
  local safety = t.verdict('check Safety ', 'counterexample with 2 states')
  t.contains(safety.message, 'p = Partition', 'State1')
  t.equal(underline(safety), 'DiagnosticUnderlineError')
  t.contains(t.verdict('check Liveness ', 'counterexample with 3 states').message, 'the loop starts here', 'for ever')
  t.contains(hover('G ('), 'NNF', 'F (', '*next', 'messages.s')

  t.type('Gofact { all p:Partition | p in p.pifp }<Esc>')
  t.equal(t.verdict('check Safety ', 'no counterexample').severity, vim.diagnostic.severity.HINT)
  t.equal(vim.bo.modified, true)
end)
