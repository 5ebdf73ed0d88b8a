autocmd BufRead,BufNewFile *.sddp setlocal filetype=sddp
