// Package viewer writes the viewer, one HTML file that needs no network, and draws pictures with the same code.
//
// src/drawing knows nothing of a browser, and picture.go runs it for the command line. An instance
// (world.js) is projected (projection.js) and styled by a theme (theme.js, look.js, or guess.js if
// there is none); board.js finds grids, and stage.js holds these choices. scene.js says what a moment
// shows, layout.js places it once for all states (rows.js, anneal.js), routes.js leads the arrows,
// and paint.js (shapes.js, palette.js) makes SVG of it. picture.js makes files.
//
// src/page is the page. player.js holds what is shown, and hands it to canvas.js (camera.js),
// timeline.js, remarks.js, tables.js and styling.js. editor.js talks to VS Code, files.js saves,
// frame.js has the menus and the drawer, and main.js joins the parts.
package viewer

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"
)

//go:embed page.html style.css src/*/*.js
var assets embed.FS

// The scripts, each after those that it imports.
var (
	drawingModules = inFolder("drawing", "lists theme world projection palette shapes look board guess stage scene routes rows anneal layout paint picture")
	pageModules    = inFolder("page", "dom frame camera canvas timeline tables remarks styling player editor files main")
)

func inFolder(folder, names string) (paths []string) {
	for name := range strings.FieldsSeq(names) {
		paths = append(paths, "src/"+folder+"/"+name+".js")
	}
	return paths
}

// HTML is a viewer of one or more pages. Its content security policy admits only its own script
// and style, so an editor can show it as it is.
func HTML(pages any) []byte {
	// Marshal escapes < and >, so no text of a model can end the element that holds it.
	data, err := json.Marshal(pages)
	if err != nil {
		panic(err) // a Page is only strings and numbers
	}
	style, script := asset("style.css"), bundle(slices.Concat(drawingModules, pageModules))
	policy := "default-src 'none'; base-uri 'none'; form-action 'none'; img-src blob:; style-src " + hash(style) + "; script-src " + hash(script)
	return []byte(strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{data}}", string(data), "{{script}}", script).Replace(asset("page.html")))
}

// bundle joins modules into one script, so that building needs no JavaScript tools. For this each
// import takes one line, and no two modules share a top-level name.
func bundle(paths []string) string {
	var script strings.Builder
	for _, path := range paths {
		for line := range strings.Lines(asset(path)) {
			if !strings.HasPrefix(line, "import ") {
				script.WriteString(strings.TrimPrefix(line, "export "))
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
