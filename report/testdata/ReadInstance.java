import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.alloy4.XMLNode;
import edu.mit.csail.sdg.ast.ExprVar;
import edu.mit.csail.sdg.parser.CompModule;
import edu.mit.csail.sdg.parser.CompUtil;
import edu.mit.csail.sdg.translator.A4Solution;
import edu.mit.csail.sdg.translator.A4SolutionReader;
import java.io.File;
import java.util.HashMap;
import java.util.Map;

/** For each pair of an instance and a formula, prints what the Analyzer reads from the instance and the source inside it. */
public class ReadInstance {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 2) {
            XMLNode xml = new XMLNode(new File(args[i]));
            A4SolutionReader.read(null, xml); // as a visualizer does, without the model
            Map<String, String> sources = new HashMap<>();
            String root = null;
            for (XMLNode part : xml) {
                if (part.is("instance")) root = part.getAttribute("filename");
                if (part.is("source")) sources.put(part.getAttribute("filename"), part.getAttribute("content"));
            }
            CompModule world = CompUtil.parseEverything_fromFile(A4Reporter.NOP, sources, root);
            A4Solution solution = A4SolutionReader.read(world.getAllReachableSigs(), xml);
            for (ExprVar skolem : solution.getAllSkolems()) world.addGlobal(skolem.label, skolem);
            Object holds = solution.eval(CompUtil.parseOneExpression_fromString(world, args[i + 1]));
            System.out.println("states " + solution.getTraceLength() + ", loop " + solution.getLoopState() + ", " + holds);
        }
    }
}
