-- What works with no server: the file type, highlighting, help and health.
local t = require('harness')

local plugin = t.root .. '/editors/nvim'

local function syntax_at(text)
  local row, column = t.find(text)
  return vim.fn.synIDattr(vim.fn.synID(row + 1, column + 1, 1), 'name')
end

local function capture_at(text)
  local row, column = t.find(text)
  local highlighter = assert(vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()], 'tree-sitter is off')
  local query, last = highlighter:get_query('alloy'):query(), nil
  for id, node in query:iter_captures(highlighter.tree:parse()[1]:root(), 0, row, row + 1) do
    local start_row, start_column = node:start()
    last = start_row == row and start_column == column and query.captures[id] or last
  end
  return last
end

t.test('comments and indentation', function()
  t.create('new.als', '')
  t.equal({ vim.bo.filetype, vim.bo.commentstring }, { 'alloy', '// %s' })
  vim.cmd('setlocal expandtab shiftwidth=2')
  t.type('i/**<CR>doc<CR>/<CR>fact { // why<CR>some A<CR>#A > 1<CR>}<CR>-- one<CR>two<Esc>')
  t.equal(t.text(), '/**\n * doc\n */\nfact { // why\n  some A\n  #A > 1\n}\n-- one\n-- two')
  vim.cmd('setlocal filetype=text')
  t.equal(vim.bo.indentexpr, '')
end)

t.test('Vim syntax highlights until the parser is built', function()
  t.tunnel()
  for text, group in pairs({
    ['open trace'] = 'alloyImport',
    ['Train { f'] = 'alloyTypeName',
    ['enter[t:'] = 'alloyParagraphName',
    ['G (a in'] = 'alloyTemporal',
    ['G F'] = 'alloyTemporal',
    ['F (t in'] = 'alloyTemporal',
    ['G (always'] = 'alloyComment',
    ['Safety:'] = 'alloyComment',
    ['8 State'] = 'alloyNumber',
  }) do
    t.equal({ text, syntax_at(text) }, { text, group })
  end
  t.create('letters.als', 'sig F {}\nfact { G in X.f and F != U or "a // b" in String }')
  for text, group in pairs({ ['F {}'] = 'alloyTypeName', ['G in'] = '', ['X.f'] = '', ['F !='] = '', ['// b'] = 'alloyString' }) do
    t.equal({ text, syntax_at(text) }, { text, group })
  end
  t.contains(t.health(), 'Vim syntax is in use', 'not enabled')
end)

t.test('a compiler that is missing or fails is reported', function()
  local before = vim.env.CC
  for compiler, message in pairs({ ['no-such-cc'] = 'cannot run the C compiler no-such-cc', ['false'] = 'did not compile' }) do
    vim.env.CC = compiler
    vim.cmd('Temper parser')
    t.notified(message)
  end
  vim.env.CC = before
end)

t.test(':Temper parser turns tree-sitter on', function()
  t.tunnel()
  vim.cmd('Temper parser')
  t.notified('built')
  t.equal(capture_at('G (a in'), 'keyword.operator')
  t.equal(capture_at('follower:'), 'variable.member')
  t.equal(capture_at("s': State]"), 'variable.parameter')
  t.equal(syntax_at('open trace'), '')

  t.create('later.als', 'sig G {}')
  vim.cmd('edit | redraw')
  t.equal({ capture_at('G {}'), syntax_at('sig') }, { 'type', '' })
  vim.cmd('setlocal filetype=text')
  t.equal(require('temper.parser').active(), false)

  t.contains(t.health(), 'parser is built')
  vim.fn.writefile({ 'another grammar' }, vim.fn.stdpath('data') .. '/temper/built-from')
  t.contains(t.health(), 'another version')
end)

t.test('health finds the server, or says what to do', function()
  require('temper').setup()
  t.contains(t.health(), vim.trim(vim.fn.system({ 'temper', 'version' })) .. ', at ')
  require('temper').setup({ cmd = { 'no-such-temper', 'lsp' } })
  t.contains(t.health(), 'Cannot run no-such-temper', 'PATH')
  if not vim.lsp.enable then
    t.tunnel()
    t.notified('cannot run no-such-temper')
  end
end)

t.test('the help has current tags, and one for each subcommand', function()
  local folder = vim.env.TEMPER_SCRATCH .. '/doc'
  vim.fn.mkdir(folder)
  vim.fn.writefile(vim.fn.readfile(plugin .. '/doc/temper.txt'), folder .. '/temper.txt')
  vim.cmd('helptags ' .. vim.fn.fnameescape(folder))
  t.equal(vim.fn.readfile(plugin .. '/doc/tags'), vim.fn.readfile(folder .. '/tags'))
  vim.cmd('help temper')
  for _, name in ipairs(require('temper.commands').complete('', 'Temper ')) do
    t.contains(t.text(), '*:Temper-' .. name .. '*')
  end
end)
