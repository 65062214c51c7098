import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.alloy4.XMLNode;
import edu.mit.csail.sdg.ast.ExprVar;
import edu.mit.csail.sdg.parser.CompModule;
import edu.mit.csail.sdg.parser.CompUtil;
import edu.mit.csail.sdg.translator.A4Solution;
import edu.mit.csail.sdg.translator.A4SolutionReader;
import java.io.File;

/** For each triple of a model, an instance and a formula, prints what the Analyzer reads from the instance. */
public class ReadInstance {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 3) {
            XMLNode xml = new XMLNode(new File(args[i + 1]));
            A4SolutionReader.read(null, xml); // as a visualizer does, without the model
            CompModule world = CompUtil.parseEverything_fromFile(A4Reporter.NOP, null, args[i]);
            A4Solution solution = A4SolutionReader.read(world.getAllReachableSigs(), xml);
            for (ExprVar skolem : solution.getAllSkolems()) world.addGlobal(skolem.label, skolem);
            Object holds = solution.eval(CompUtil.parseOneExpression_fromString(world, args[i + 2]));
            System.out.println("states " + solution.getTraceLength() + ", loop " + solution.getLoopState() + ", " + holds);
        }
    }
}
