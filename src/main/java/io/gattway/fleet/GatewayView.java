package io.gattway.fleet;

import io.gattway.device.AdapterView;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberState;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.settings.Clash;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A gateway of the fleet as clients see it. */
@Schema(name = "Gateway")
public record GatewayView(
        String name,

        @Schema(description = "Where clients reach it.") @Nullable
        String url,

        MemberState state,
        @Schema(description = "As it last reported them.") List<AdapterView> adapters,

        @Schema(description = "Whether it is the one that has answered.")
        boolean self,

        @Schema(description = "Its release.") @Nullable String version,

        @Schema(description = "Why it can reach no device, or why this one is not in the fleet.") @Nullable
        String problem,

        @Schema(description = "How many devices it owns.") int ownedDevices,

        @Schema(description = "On how many settings it has differed from the fleet. Ask that gateway for them.")
        int clashCount,

        @Schema(description = "Those of the gateway that has answered. It is null for the others.") @Nullable
        List<Clash> clashes) {

    static GatewayView of(Members.Other other) {
        Member member = other.member();
        return member == null
                ? new GatewayView(other.name(), null, other.state(), List.of(), false, null, null, 0, 0, null)
                : new GatewayView(
                        other.name(),
                        member.url(),
                        other.state(),
                        member.adapters(),
                        false,
                        member.release(),
                        member.problem(),
                        other.state() == MemberState.ONLINE ? member.devices() : 0,
                        member.clashes(),
                        null);
    }
}
