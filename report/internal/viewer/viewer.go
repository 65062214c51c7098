// Package viewer writes the trace viewer: one HTML file that needs no network.
//
// The page's own code is in src. instance.js turns a report.View into frames, scene.js decides what
// is drawn, layout.js and routes.js place it with dagre once for all states, and graph.js,
// timeline.js and tables.js draw. editor.js talks to VS Code, and main.js joins the parts.
// `npm run vendor` refreshes the copy of dagre from the version in package.json.
package viewer

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"strings"
)

//go:embed page.html style.css src/*.js dagre/dagre.min.js dagre/LICENSE
var assets embed.FS

// modules lists the page's scripts, each after those that it imports.
var modules = []string{"dom", "instance", "scene", "routes", "layout", "camera", "graph", "timeline", "tables", "editor", "main"}

// HTML is a viewer of one or more pages. Its content security policy admits only its own script
// and style, so an editor can show it as it is.
func HTML(pages any) []byte {
	// Marshal escapes < and >, so no text of a model can end the element that holds it.
	data, err := json.Marshal(pages)
	if err != nil {
		panic(err) // a Page is only strings and numbers
	}
	style, script := asset("style.css"), bundle()
	library := "/* dagre and graphlib\n\n" + asset("dagre/LICENSE") + "*/\n" + asset("dagre/dagre.min.js")
	policy := "default-src 'none'; base-uri 'none'; form-action 'none'; style-src " + hash(style) +
		"; script-src " + hash(library) + " " + hash(script)
	return []byte(strings.NewReplacer(
		"{{policy}}", policy, "{{style}}", style, "{{data}}", string(data), "{{library}}", library, "{{script}}", script,
	).Replace(asset("page.html")))
}

// bundle joins the modules into one, so that building needs no JavaScript tools. For this each
// import takes one line, and no two modules share a top-level name.
func bundle() string {
	var script strings.Builder
	for _, name := range modules {
		for line := range strings.Lines(asset("src/" + name + ".js")) {
			if !strings.HasPrefix(line, "import ") {
				script.WriteString(line)
			}
		}
	}
	return script.String()
}

func asset(name string) string {
	data, err := assets.ReadFile(name)
	if err != nil {
		panic(err)
	}
	// A browser hashes a script after it has normalised the line ends, which a checkout may have changed.
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
