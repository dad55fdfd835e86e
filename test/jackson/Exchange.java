import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.Map;

/** `write` prints the JSON of every case. `compare NAME FILE` fails unless the file holds that case's value. */
public class Exchange {
  /** By default Jackson moves an OffsetDateTime to UTC as it reads, which would hide a lost offset. */
  static final ObjectMapper PLAIN =
      new ObjectMapper().findAndRegisterModules().disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE);

  /** Spring Boot turns this feature off, so that dates are written as text. */
  static final ObjectMapper SPRING_BOOT = PLAIN.copy().disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS);

  static final boolean HAS_JAVA_TIME = PLAIN.getRegisteredModuleIds().toString().contains("jsr310");

  static ObjectMapper mapperFor(String name) {
    return name.startsWith("Spring Boot") ? SPRING_BOOT : PLAIN;
  }

  static Map<String, Object> cases() {
    var cases = Models.cases();
    if (HAS_JAVA_TIME) cases.putAll(Models.timeCases());
    return cases;
  }

  public static void main(String[] args) throws Exception {
    if (args[0].equals("write")) write();
    else compare(mapperFor(args[1]), cases().get(args[1]), new File(args[2]));
  }

  static void write() throws Exception {
    var documents = new LinkedHashMap<String, String>();
    for (var entry : cases().entrySet()) {
      documents.put(entry.getKey(), mapperFor(entry.getKey()).writeValueAsString(entry.getValue()));
    }
    var version = PLAIN.version().toString();
    var output = Map.of("version", version, "hasJavaTime", HAS_JAVA_TIME, "documents", documents);
    System.out.println(PLAIN.writeValueAsString(output));
  }

  /** Jackson writes tags from real classes and ids from real sharing, so equal text means an equal graph. */
  static void compare(ObjectMapper mapper, Object original, File file) throws Exception {
    var expected = mapper.writeValueAsString(original);
    Object read = mapper.readValue(file, original.getClass());
    expectEqual(expected, mapper.writeValueAsString(read));
    expectEqual(mapper.readTree(expected), mapper.readTree(file));
  }

  static void expectEqual(Object expected, Object actual) {
    if (!expected.equals(actual)) throw new AssertionError("expected " + expected + ", got " + actual);
  }
}
