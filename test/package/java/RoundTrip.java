// Sends the calls that it gets on standard input, reads each reply into its generated type, and prints both forms.
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;

public class RoundTrip {
    @SuppressWarnings("unchecked")
    public static void main(String[] command) throws Exception {
        ObjectMapper json = ReadProject.JSON.copy().setSerializationInclusion(JsonInclude.Include.NON_NULL);
        try (ReadProject project = new ReadProject(command)) {
            for (JsonNode call : json.readTree(System.in)) {
                JsonNode reply = project.request(call.get("method").asText(), json.treeToValue(call.get("params"), Map.class));
                JsonNode sent = reply.has("error") ? reply.at("/error/data") : reply.get("result");
                Object typed = json.treeToValue(sent, Class.forName(call.get("type").asText()));
                System.out.println(json.writeValueAsString(new Object[] {sent, typed}));
            }
        }
    }
}
