package viewer

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The page's behaviour is tested in a browser, by `npm test`.

func TestThePolicyNamesEachScriptAndStyle(t *testing.T) {
	page := string(HTML(nil))
	policy := regexp.MustCompile(`Policy" content="(.*?)"`).FindStringSubmatch(page)[1]
	blocks := regexp.MustCompile(`(?s)<(?:style|script|script type="module")>(.*?)</(?:style|script)>`).FindAllStringSubmatch(page, -1)
	if len(blocks) != 2 || strings.Contains(policy, "unsafe") {
		t.Fatalf("%d blocks under the policy %s", len(blocks), policy)
	}
	for i, block := range blocks {
		if !strings.Contains(policy, hash(block[1])) {
			t.Errorf("the policy would refuse block %d", i)
		}
	}
}

func TestEveryModuleIsBundled(t *testing.T) {
	files, _ := fs.Glob(assets, "src/*/*.js")
	for _, file := range files {
		if !slices.Contains(slices.Concat(drawingModules, pageModules), file) {
			t.Errorf("%s is not bundled", file)
		}
	}
}
