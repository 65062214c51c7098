import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.alloy4viz.*;
import edu.mit.csail.sdg.parser.CompModule;
import edu.mit.csail.sdg.parser.CompUtil;
import edu.mit.csail.sdg.translator.*;
import java.io.File;

/** For each pair of a model and a theme, prints what the Analyzer makes of the theme on an instance of its own. */
public class ReadTheme {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < args.length; i += 2) {
            CompModule world = CompUtil.parseEverything_fromFile(A4Reporter.NOP, null, args[i]);
            A4Solution solution = TranslateAlloyToKodkod.execute_command(A4Reporter.NOP, world.getAllReachableSigs(), world.getAllCommands().get(0), new A4Options());
            File xml = new File(args[i + 1] + ".xml");
            solution.writeXML(A4Reporter.NOP, xml.getPath(), world.getAllFunc(), null);
            VizState theme = new VizState(StaticInstanceReader.parseInstance(xml, 0));
            theme.loadPaletteXML(args[i + 1]);
            System.out.println("projection " + theme.getProjectedTypes());
            AlloyModel model = theme.getCurrentModel();
            for (AlloyType type : model.getTypes()) printNode(theme, "type " + type.getName(), type);
            for (AlloySet set : model.getSets()) printNode(theme, "set " + set.getName() + " " + set.getType().getName(), set);
            for (AlloyRelation r : model.getRelations()) {
                System.out.println("relation " + r.getName() + " " + r.getTypes() + ": label=" + theme.label.get(r) + " visible=" + theme.edgeVisible.resolve(r)
                    + " attribute=" + theme.attribute.resolve(r) + " color=" + theme.edgeColor.resolve(r) + " layout=" + theme.layoutBack.resolve(r));
            }
        }
    }

    static void printNode(VizState theme, String name, AlloyNodeElement node) {
        System.out.println(name + ": label=" + theme.label.get(node) + " visible=" + theme.nodeVisible.resolve(node)
            + " color=" + theme.nodeColor.resolve(node) + " shape=" + theme.shape.resolve(node));
    }
}
