import org.openapitools.client.ApiException;
import org.openapitools.client.api.DevicesApi;
import org.openapitools.client.api.ValuesApi;
import org.openapitools.client.model.Value;
import org.openapitools.client.model.ValueToWrite;

/** Finds the demo's lamp and dims it, through a client that openapi-generator has made. */
public final class DimLamp {

    public static void main(String[] args) throws ApiException {
        String lamp = new DevicesApi()
                .listDevices("1s", "lamp", null, null, null, null, null)
                .get(0)
                .getAddress();

        var values = new ValuesApi();
        var dim = new ValueToWrite().hex("40");
        values.writeCharacteristicShort(lamp, "fff2", dim, null, null, null, null, null, null, null, null, null, null);
        Value brightness = values.readCharacteristicShort(lamp, "fff2", null, null, null, null, null, null, null);

        System.out.println(lamp + " has the brightness " + brightness.getHex());
    }
}
