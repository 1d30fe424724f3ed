// Sends the calls that it gets on standard input, reads each reply into its generated type, and prints both forms.
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

public class RoundTrip {
    @SuppressWarnings("unchecked")
    public static void main(String[] command) throws Exception {
        ObjectMapper json = ReadProject.JSON.copy().setSerializationInclusion(JsonInclude.Include.NON_NULL);
        try (ReadProject project = new ReadProject(command)) {
            for (JsonNode call : json.readTree(System.in)) {
                Map<String, ?> params = json.treeToValue(call.get("params"), Map.class);
                JsonNode reply = project.request(call.get("method").asText(), params).join();
                JsonNode sent = reply.has("error") ? reply.at("/error/data") : reply.get("result");
                Object typed = json.treeToValue(sent, Class.forName(call.get("type").asText()));
                System.out.println(json.writeValueAsString(new Object[] {sent, typed}));
            }
            System.out.println("---");
            String[] paths = {"src/hero/deep/main.pbs", "hero.png", "gone"};
            List<CompletableFuture<String>> burst =
                    IntStream.range(0, 300).parallel().mapToObj(n -> project.describe(paths[n % 3])).collect(Collectors.toList());
            burst.forEach(summary -> System.out.println(summary.join()));
        }
    }
}
