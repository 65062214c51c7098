//@ open notes.md
# Notes
Every sig Node in prose is only prose. //@ hover "Node" "="
//@ complete "sig N‸" "="
```alloy
sig Node { link: lone Node }
fact { all n: Node | n != n.link } //@ hover "link" "link: lone Node"
//@ complete "n.‸link" "[link]"
//@ rename "link" edge "in prose" "edge: lone" "n.edge"
```
Then some more prose. //@ complete "so‸me" "="
