import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.parser.CompModule;
import edu.mit.csail.sdg.parser.CompUtil;
import edu.mit.csail.sdg.translator.A4Options;
import edu.mit.csail.sdg.translator.A4Solution;
import edu.mit.csail.sdg.translator.TranslateAlloyToKodkod;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import kodkod.engine.satlab.SATFactory;

/**
 * Times one command: Timed SOLVER MODEL INDEX MILLISECONDS prints the outcome, the length of the trace, whether it is
 * temporal, and nanoseconds. It gives up after so many milliseconds of solving.
 */
public final class Timed {
    private static final String WARM_UP = "sig N { var r : set N } check { always some r implies some N.^r } for 3 but 3 steps";

    public static void main(String[] args) {
        A4Options options = new A4Options();
        options.solver = SATFactory.find(args[0]).orElseThrow();
        options.skolemDepth = 1;
        // Loading classes and native code is part of the start, which is not timed.
        solve(CompUtil.parseEverything_fromString(A4Reporter.NOP, WARM_UP), 0, options);
        CompModule model = CompUtil.parseEverything_fromFile(A4Reporter.NOP, null, args[1]);
        long start = System.nanoTime();
        CompletableFuture.delayedExecutor(Long.parseLong(args[3]), TimeUnit.MILLISECONDS).execute(() -> {
            System.out.println("timed timeout 0 false " + (System.nanoTime() - start));
            Runtime.getRuntime().halt(0);
        });
        A4Solution answer = solve(model, Integer.parseInt(args[2]), options);
        long elapsed = System.nanoTime() - start;
        boolean temporal = CompUtil.isTemporalModel(model.getAllReachableSigs(), model.getAllCommands().get(Integer.parseInt(args[2])));
        System.out.println("timed " + (answer.satisfiable() ? "sat " + answer.getTraceLength() : "unsat 0") + " " + temporal + " " + elapsed);
        System.exit(0);
    }

    private static A4Solution solve(CompModule model, int index, A4Options options) {
        return TranslateAlloyToKodkod.execute_command(A4Reporter.NOP, model.getAllReachableSigs(), model.getAllCommands().get(index), options);
    }
}
