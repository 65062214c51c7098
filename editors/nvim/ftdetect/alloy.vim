autocmd BufNewFile,BufRead *.als,*.ele setfiletype alloy
