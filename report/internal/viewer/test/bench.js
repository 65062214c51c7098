// Times the drawing of 100 atoms and 300 tuples: as Temper would show them, and with every tuple an arrow.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { load, scratch, start, stop } from "./harness.js";

const runs = 5;
const allArrows = join(scratch, "arrows.thm");
writeFileSync(allArrows, '<alloy><view><edge visible="no"><relation name="$next"><type name="Node"/><type name="Node"/></relation></edge></view></alloy>');

await start();
try {
  for (const [name, args] of Object.entries({ "by default": [], "all as arrows": ["--theme", allArrows] })) {
    const { page, faults } = await load(["crowd.als", ...args]);
    const times = [];
    for (let run = 0; run < runs; run++) {
      const fresh = (await load(["crowd.als", ...args])).page;
      const session = await fresh.context().newCDPSession(fresh);
      await session.send("Performance.enable", { timeDomain: "threadTicks" });
      await fresh.reload();
      const wall = await fresh.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now())))));
      const { metrics } = await session.send("Performance.getMetrics");
      times.push([wall, 1000 * metrics.find((metric) => metric.name === "TaskDuration").value]);
      await fresh.close();
    }
    const median = (column) => times.map((time) => time[column]).sort((a, b) => a - b)[runs >> 1].toFixed(0);
    const [atoms, arrows] = await Promise.all([".node", ".edge"].map((kind) => page.locator(`#graph ${kind}`).count()));
    console.log(`${name}: ${atoms} atoms and ${arrows} arrows in ${median(0)} ms, of which the page's thread worked ${median(1)} ms`, ...faults);
  }
} finally {
  await stop();
}
