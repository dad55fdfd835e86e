import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.Map;

/** `write` prints the JSON of every case. `compare NAME FILE` fails unless the file holds that case's value. */
public class Exchange {
  static final ObjectMapper MAPPER = new ObjectMapper();

  public static void main(String[] args) throws Exception {
    if (args[0].equals("write")) write();
    else compare(Models.cases().get(args[1]), new File(args[2]));
  }

  static void write() throws Exception {
    var documents = new LinkedHashMap<String, String>();
    for (var entry : Models.cases().entrySet()) {
      documents.put(entry.getKey(), MAPPER.writeValueAsString(entry.getValue()));
    }
    var version = MAPPER.version().toString();
    System.out.println(MAPPER.writeValueAsString(Map.of("version", version, "documents", documents)));
  }

  /** Jackson writes tags from real classes and ids from real sharing, so equal text means an equal graph. */
  static void compare(Object original, File file) throws Exception {
    var expected = MAPPER.writeValueAsString(original);
    Object read = MAPPER.readValue(file, original.getClass());
    expectEqual(expected, MAPPER.writeValueAsString(read));
    expectEqual(MAPPER.readTree(expected), MAPPER.readTree(file));
  }

  static void expectEqual(Object expected, Object actual) {
    if (!expected.equals(actual)) throw new AssertionError("expected " + expected + ", got " + actual);
  }
}
