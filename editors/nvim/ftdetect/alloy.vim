autocmd BufNewFile,BufRead *.als setfiletype alloy
