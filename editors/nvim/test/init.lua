-- The init.lua of a user who has only this plugin. It runs one spec, and quits.
local tests = vim.env.TEMPER_TESTS
package.path = tests .. '/?.lua;' .. package.path
vim.opt.runtimepath:append(vim.fn.fnamemodify(tests, ':h'))
vim.o.columns, vim.o.lines = 160, 60

local watchdog = vim.loop.new_timer()
watchdog:start(300 * 1000, 0, function()
  os.exit(1)
end)

vim.api.nvim_create_autocmd('VimEnter', {
  nested = true,
  callback = function()
    local ok, failure = pcall(dofile, vim.env.TEMPER_SPEC)
    io.stdout:write(ok and 'done\n' or failure .. '\n')
    vim.cmd('qall!')
  end,
})
