-- :Temper and the code lenses, with checks made only on request.
local t = require('harness')

require('temper').setup({ filetypes = { 'alloy', 'markdown' }, settings = { temper = { check = 'request' } } })

local function choose_lens(command, title)
  t.lenses(command, title)
  vim.ui.select = function(items, options, on_choice)
    on_choice(vim.tbl_filter(function(item)
      return options.format_item(item) == title
    end, items)[1])
  end
  t.go_to(command)
  vim.lsp.codelens.run()
end

t.test('run by cursor, by name, and all', function()
  t.create('three.als', 'sig A {}\nrun One { one A }\nrun Two { #A = 2 }\nrun Nine { #A > 3 } expect 0')
  t.lenses('run One', 'Run')
  t.go_to('one A')
  vim.cmd('Temper run')
  t.lenses('run One', 'Show instance')
  vim.cmd('Temper run Two')
  t.lenses('run Two', 'Show instance')
  t.equal(vim.diagnostic.get(0, { lnum = 3 }), {})
  vim.cmd('Temper runall')
  t.verdict('run Nine', 'no instance')
end)

t.test('keys run the command under the cursor and show its trace, also in an Electrum file', function()
  t.create('keys.ele', 'sig A {}\nrun One { one A }\nrun Two { #A = 2 }')
  t.lenses('run Two', 'Run')
  t.go_to('#A')
  t.type('\\r')
  t.lenses('run Two', 'Show instance')
  t.equal(vim.diagnostic.get(0, { lnum = 1 }), {})
  t.type('\\t')
  t.shows(t.split('trace'), 'A = {A0, A1}')
end)

t.test("a key of the user's own is left alone", function()
  vim.cmd('nnoremap <LocalLeader>r gg')
  t.create('mine.als', 'sig A {}\nrun {}')
  t.lenses('run', 'Run')
  t.equal(vim.fn.maparg('\\r', 'n'), 'gg')
  vim.cmd('nunmap <LocalLeader>r| setlocal filetype=text')
  t.equal(vim.fn.maparg('\\t', 'n'), '')
end)

t.test('in the splits, commands act on the model', function()
  local model = t.create('split.als', 'sig A {}\nrun Few { #A = 1 }\nrun Other {}')
  t.lenses('run Few', 'Run')
  vim.cmd('Temper run Few')
  t.lenses('run Few', 'Show instance')
  vim.cmd('Temper trace Few')
  local trace = t.split('trace')
  vim.api.nvim_buf_set_lines(model, 1, 2, false, { 'run Few { #A = 2 }' })
  t.shows(trace, 'Out of date')
  vim.cmd('Temper run')
  t.shows(trace, 'A = {A0, A1}')
  vim.cmd('Temper translate')
  t.shows(t.split('translation'), 'run Few')
  vim.cmd('Temper run Other')
  t.eventually(function()
    t.equal(#vim.diagnostic.get(model, { lnum = 2 }), 1)
  end)
end)

t.test('lenses lead from Run to the trace', function()
  t.tunnel()
  choose_lens('check NoCollision', 'Run')
  choose_lens('check NoCollision', 'Show counterexample')
  t.shows(t.split('trace'), 'check NoCollision: counterexample with 3 states')
end)

t.test('a lens certifies a pass', function()
  t.create('sure.als', 'sig A { r: lone A }\ncheck Lone { all a: A | lone a.r }\ncheck Again { r in A -> A }')
  choose_lens('check Lone', 'Run')
  choose_lens('check Lone', 'Certify')
  t.lenses('check Lone', 'certified')
  vim.cmd('Temper run Again')
  t.lenses('check Again', 'Certify')
  vim.cmd('Temper certify Again')
  t.lenses('check Again', 'certified')
end)

t.test('cancel stops a hard command', function()
  t.create('hard.als', [[
sig Node { edge: set Node }
pred uniform[e: Node -> Node] { some disj a, b, c, d, f: Node | (a + b + c + d + f) -> (a + b + c + d + f) in e + iden }
run Ramsey { edge = ~edge and not uniform[edge] and not uniform[Node -> Node - edge] } for exactly 43 Node]])
  t.lenses('run Ramsey', 'Run')
  for _, cancel in ipairs({ 'Temper cancel', 'Temper cancel Ramsey' }) do
    vim.cmd('Temper run Ramsey')
    t.lenses('run Ramsey', 'solving')
    vim.cmd(cancel)
    t.lenses('run Ramsey', 'cancelled')
  end
end)

t.test('the translation follows edits', function()
  local model = t.tunnel()
  t.lenses('check NoCollision', 'Run')
  vim.cmd('Temper translate')
  local plain = t.split('translation')
  t.shows(plain, 'assert NoCollision', 'some s: first.*')
  t.equal({ vim.bo.filetype, vim.bo.modifiable, t.text():find('| G ') }, { 'alloy', false })
  t.equal(require('temper.client').of(plain), nil)

  vim.api.nvim_buf_set_lines(model, -1, -1, false, { 'sig Signal {' })
  t.shows(plain, '// Out of date', 'assert NoCollision')
  vim.api.nvim_buf_set_lines(model, -1, -1, false, { '}' })
  t.shows(plain, 'sig Signal')
  t.equal(t.text():find('Out of date'), nil)
  t.type('q')
  t.equal(vim.api.nvim_get_current_buf(), model)
end)

t.test('view hands the viewer to the browser, or names its file', function()
  if vim.fn.has('nvim-0.10') == 0 then
    vim.lsp.handlers['window/showDocument'] = nil -- it would start a real browser
  end
  t.tunnel()
  choose_lens('check NoCollision', 'Run')
  t.lenses('check NoCollision', 'Show counterexample')
  local opened
  vim.ui.open = function(uri)
    opened = uri
    return { wait = function() return { code = 0 } end }
  end
  vim.cmd('Temper view')
  if vim.fn.has('nvim-0.10') == 0 then
    return t.eventually(function()
      t.contains(vim.fn.execute('messages'), 'instance.html')
    end)
  end
  t.eventually(function()
    t.contains(table.concat(vim.fn.readfile(vim.uri_to_fname(opened))), 'NoCollision')
  end)
end)

t.test('Markdown blocks are checked', function()
  t.create('notes.md', '# Notes\n\n```alloy\nsig A {}\ncheck Empty { no A }\n```')
  t.lenses('check Empty', 'Run')
  vim.cmd('Temper runall')
  t.verdict('check Empty', 'counterexample')
end)

t.test('completion', function()
  t.tunnel()
  t.lenses('check NoCollision', 'Run')
  local function completed(line)
    t.type(':' .. line .. '<C-a><C-b>let g:line = "<End>"<CR>')
    return vim.g.line
  end
  t.equal(completed('Temper tr'), 'Temper trace translate')
  t.equal(completed('Temper run No'), 'Temper run NoCollision NoStarvation')
  t.equal(completed('Temper next c'), 'Temper next configuration')
end)

t.test('a stopped server leaves no lenses, and :edit starts another', function()
  local model = t.tunnel()
  t.lenses('check NoCollision', 'Run')
  vim.lsp.stop_client(require('temper.client').of(model).id)
  t.eventually(function()
    t.equal(t.marks('check NoCollision', 'codelens'), {})
  end)
  vim.cmd('edit')
  t.lenses('check NoCollision', 'Run')
end)

t.test('mistakes get a message', function()
  vim.cmd('Temper run')
  t.notified('not attached')
  t.tunnel()
  t.lenses('check NoCollision', 'Run')
  for command, message in pairs({
    ['jump'] = 'no subcommand jump',
    ['run Nothing'] = 'no command named Nothing',
    ['run'] = 'command',
    ['trace NoCollision'] = 'nothing to show',
    ['translate it'] = 'takes no argument',
    ['next'] = 'no trace is open',
    ['eval Train'] = 'no trace is open',
  }) do
    vim.cmd('Temper ' .. command)
    t.notified(message)
  end
end)
