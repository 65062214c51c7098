if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.cmd([[
  setlocal commentstring=//\ %s comments=s1:/*,mb:*,ex:*/,://,:-- suffixesadd=.als
  setlocal formatoptions-=t formatoptions+=croql
]])
vim.b.undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< formatoptions<'
  .. ' | call luaeval("require(_A).stop()", "temper.parser")'

if vim.lsp.semantic_tokens then
  vim.api.nvim_set_hl(0, '@lsp.mod.mutable.alloy', { default = true, italic = true })
  vim.api.nvim_set_hl(0, '@lsp.mod.temporal.alloy', { default = true, link = 'Special' })
end

require('temper.parser').start(vim.api.nvim_get_current_buf())
