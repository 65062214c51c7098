sig Page { links : set Page, var seen : lone Page }
sig Home extends Page { banner : one Page }

check parentIsExtended { Home$.parent = Page$ and no Page$.parent } expect 0
check valueIsTheRelation { Page$.value = Page and Page$links.value = links } expect 0
check subfieldsReachDown { Home$banner in Page$.subfields } expect 0
check metaAtomsAreInUniv_1 { univ = Page + Int + String } expect 1
run emptyFields_1 { some Page and (all f : Page$.subfields | no f.value) } expect 1
run emptyFieldsOfAHome { some Home and (all f : Page$.subfields | no f.value) } expect 0
run aFieldChanges_2 { some f : Page$.fields | f.value != f.value' } expect 1
run frameByMeta { always (all v : var$ | v.value = v.value') and seen != seen' } expect 0
