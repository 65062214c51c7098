sig A{f:set A
//@ format "0 edits"
