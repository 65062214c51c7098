import edu.mit.csail.sdg.alloy4.A4Reporter;
import edu.mit.csail.sdg.parser.CompUtil;
import java.util.Scanner;

/** For each path on standard input, prints "ok" if the Alloy Analyzer accepts the model, or else why not. */
public class Accepts {
    public static void main(String[] args) {
        Scanner paths = new Scanner(System.in);
        while (paths.hasNextLine()) {
            try {
                CompUtil.parseEverything_fromFile(A4Reporter.NOP, null, paths.nextLine());
                System.out.println("ok");
            } catch (Throwable failure) {
                System.out.println(failure.toString().replaceAll("\\s+", " "));
            }
        }
    }
}
