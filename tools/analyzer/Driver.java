import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.alloy4.Err;
import edu.mit.csail.sdg.ast.Assert;
import edu.mit.csail.sdg.ast.Command;
import edu.mit.csail.sdg.ast.Expr;
import edu.mit.csail.sdg.ast.Func;
import edu.mit.csail.sdg.ast.Sig;
import edu.mit.csail.sdg.parser.CompModule;
import edu.mit.csail.sdg.parser.CompUtil;
import edu.mit.csail.sdg.parser.Macro;
import edu.mit.csail.sdg.translator.A4Options;
import edu.mit.csail.sdg.translator.A4Solution;
import edu.mit.csail.sdg.translator.TranslateAlloyToKodkod;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;
import kodkod.engine.satlab.SATFactory;

/**
 * Serves package analyzer. A request is one line of tab-separated fields. The reply is such lines, then "end".
 *
 * <pre>
 * load PATH                      valid COMMANDS | failed LINE MESSAGE
 * solve INDEX NOOVERFLOW UNROLL  sat STATES | unsat | failed LINE MESSAGE
 * names ALIAS                    KIND NAME RESULT PARAMETER..., for each public name of that module
 * </pre>
 */
public final class Driver {
    private final PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    private CompModule root;

    public static void main(String[] ignored) throws IOException {
        Driver driver = new Driver();
        System.setOut(System.err);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            driver.serve(line.split("\t"));
        }
        System.exit(0);
    }

    private void serve(String[] request) {
        try {
            switch (request[0]) {
                case "load" -> load(request[1]);
                case "solve" -> solve(Integer.parseInt(request[1]), Boolean.parseBoolean(request[2]), Integer.parseInt(request[3]));
                default -> root.getAllReachableModules().forEach(module -> {
                    if (module.path.equals(request[1])) names(module);
                });
            }
        } catch (Err problem) {
            reply("failed", problem.pos.y, problem.msg);
        } catch (RuntimeException | Error problem) {
            reply("failed", 0, problem);
        }
        reply("end");
    }

    private void load(String path) {
        root = CompUtil.parseEverything_fromFile(A4Reporter.NOP, null, path);
        reply("valid", root.getAllCommands().size());
    }

    private void solve(int index, boolean noOverflow, int unroll) {
        A4Options options = new A4Options();
        options.solver = SATFactory.get("sat4j");
        options.skolemDepth = 1;
        options.noOverflow = noOverflow;
        options.unrolls = unroll > 0 ? unroll : -1;
        Command command = root.getAllCommands().get(index);
        A4Solution answer = TranslateAlloyToKodkod.execute_command(A4Reporter.NOP, root.getAllReachableSigs(), command, options);
        if (answer.satisfiable()) reply("sat", answer.getTraceLength());
        else reply("unsat");
    }

    private void names(CompModule module) {
        for (Sig sig : module.getAllSigs()) {
            if (sig.isPrivate != null) continue;
            String mult = sig.isOne != null ? "one" : sig.isLone != null ? "lone" : "set";
            reply("sig", sig.label, (sig.isAbstract != null ? "abstract " : "") + mult + " " + sig.type());
            sig.getFields().forEach(field -> reply("field", field.label, field.decl().expr));
        }
        for (Func func : module.getAllFunc()) {
            if (func.isPrivate != null || func.label.contains("$")) continue;
            StringJoiner line = new StringJoiner("\t");
            line.add(func.isPred ? "pred" : "fun").add(func.label).add(func.isPred ? "" : declaration(func.returnDecl));
            func.decls.forEach(decl -> decl.names.forEach(name -> line.add(declaration(decl.expr))));
            out.println(line);
        }
        for (Assert assertion : module.getAllAssertions()) reply("assert", assertion.label, "");
        for (Macro macro : module.getAllMacros()) reply("let", macro.name, "");
    }

    private static String declaration(Expr bound) {
        return bound.mult().name() + " " + bound.type();
    }

    private void reply(Object... fields) {
        StringJoiner line = new StringJoiner("\t");
        for (Object field : fields) line.add(field.toString().replaceAll("\\s+", " "));
        out.println(line);
    }
}
