package report_test

import (
	"encoding/json"
	"regexp"
	"testing"

	"temper/report"
)

func TestTextOfAModelStaysData(t *testing.T) {
	const title = "</script><!-- {{script}}"
	page := string(report.HTML(report.Page{Title: title, View: &report.View{}}))
	var pages []struct{ Title string }
	data := regexp.MustCompile(`(?s)application/json">(.*?)</script>`).FindStringSubmatch(page)[1]
	if err := json.Unmarshal([]byte(data), &pages); err != nil || pages[0].Title != title {
		t.Errorf("read back %+v, %v", pages, err)
	}
}
