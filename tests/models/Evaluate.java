import com.fujitsu.vdmj.Release;
import com.fujitsu.vdmj.Settings;
import com.fujitsu.vdmj.ast.modules.ASTModuleList;
import com.fujitsu.vdmj.config.Properties;
import com.fujitsu.vdmj.in.INNode;
import com.fujitsu.vdmj.lex.Dialect;
import com.fujitsu.vdmj.lex.LexTokenReader;
import com.fujitsu.vdmj.mapper.ClassMapper;
import com.fujitsu.vdmj.messages.Console;
import com.fujitsu.vdmj.runtime.ModuleInterpreter;
import com.fujitsu.vdmj.syntax.ModuleReader;
import com.fujitsu.vdmj.tc.TCNode;
import com.fujitsu.vdmj.tc.modules.TCModuleList;
import com.fujitsu.vdmj.typechecker.ModuleTypeChecker;
import com.fujitsu.vdmj.typechecker.TypeChecker;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/**
 * Evaluates each line of its input with VDMJ, from the initial state of the files that are named.
 * An answer is a line that starts with "@value", "@rejected" (by the checker) or "@failed".
 */
public class Evaluate {
    public static void main(String[] files) throws Exception {
        Properties.init();
        Settings.dialect = Dialect.VDM_SL;
        Settings.release = Boolean.getBoolean("classic") ? Release.CLASSIC : Release.VDM_10;
        ModuleInterpreter interpreter = load(files);
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String term; (term = input.readLine()) != null; ) {
            String answer;
            try {
                interpreter.init();
                answer = "@value " + interpreter.execute(term);
            } catch (com.fujitsu.vdmj.messages.LocatedException
                    | com.fujitsu.vdmj.messages.VDMErrorsException error) {
                answer = "@rejected " + error.getMessage();
            } catch (Throwable error) {
                answer = "@failed " + error;
            }
            System.out.println("\n" + answer.replace('\n', ' '));
        }
        System.exit(0);
    }

    private static ModuleInterpreter load(String[] files) throws Exception {
        ASTModuleList parsed = new ASTModuleList();
        for (String file : files) {
            var reader = new ModuleReader(
                    new LexTokenReader(new File(file), Dialect.VDM_SL, StandardCharsets.UTF_8));
            parsed.addAll(reader.readModules());
            if (reader.getErrorCount() > 0) {
                reader.printErrors(Console.err);
                System.exit(1);
            }
        }
        TCModuleList checked = ClassMapper.getInstance(TCNode.MAPPINGS).init().convert(parsed);
        checked.combineDefaults();
        new ModuleTypeChecker(checked).typeCheck();
        if (TypeChecker.getErrorCount() > 0) {
            TypeChecker.printErrors(Console.err);
            System.exit(1);
        }
        return new ModuleInterpreter(
                ClassMapper.getInstance(INNode.MAPPINGS).init().convert(checked), checked);
    }
}
