"""What is cut away from a member: its bolt holes, and what its notches, copes and slots leave."""
