if vim.g.loaded_temper or vim.fn.has('nvim-0.7') == 0 then
  return
end
vim.g.loaded_temper = true

vim.api.nvim_create_user_command('Temper', function(call)
  require('temper.commands').dispatch(call.args)
end, {
  nargs = '+',
  desc = 'Run, cancel, translate or step through Alloy commands',
  complete = function(lead, line, column)
    return require('temper.commands').complete(lead, line:sub(1, column))
  end,
})

vim.keymap.set('n', '<Plug>(temper-run)', '<Cmd>Temper run<CR>', { desc = 'Run the Alloy command under the cursor' })
vim.keymap.set('n', '<Plug>(temper-trace)', '<Cmd>Temper trace<CR>', { desc = "Step through the command's instance" })
